package io.hushgrid.agent.rolling;

import io.hushgrid.schemas.AvroInline;
import io.hushgrid.series.TextSource;
import io.hushgrid.series.document.Document;
import io.hushgrid.series.document.Value;
import java.time.Instant;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a device has measured. It has at least one value, and those that it lacks are null.
 *
 * @param agent The agent's id.
 * @param device The device's id.
 * @param at When it was measured.
 * @param values What was measured.
 * @param ofCharger Whether a charging station sent it, so that no car need be known there.
 */
public record DeviceReading(
    String agent, String device, Instant at, DeviceReading.Values values, boolean ofCharger) {
  /**
   * The values of a reading.
   *
   * @param powerKw What it draws; negative if it feeds in.
   * @param importKwh Its meter's total of all that it has drawn.
   * @param exportKwh That of all that it has fed in.
   * @param levelKwh A store's level.
   * @param socPercent The same, as a share of its capacity.
   * @param temperatureC That of a heat pump's house.
   */
  @AvroInline
  public record Values(
      @Nullable Double powerKw,
      @Nullable Double importKwh,
      @Nullable Double exportKwh,
      @Nullable Double levelKwh,
      @Nullable Double socPercent,
      @Nullable Double temperatureC) {
    /** Whether it has none. */
    public boolean isEmpty() {
      return Stream.of(powerKw, importKwh, exportKwh, levelKwh, socPercent, temperatureC)
          .allMatch(Objects::isNull);
    }
  }

  /** Why a reading is refused. */
  public enum Fault {
    UNREADABLE,
    UNKNOWN_AGENT,
    UNKNOWN_DEVICE,
    UNUSABLE_DEVICES,
    IN_THE_FUTURE,
    TOO_LATE,
    CONFLICTING,
    IMPOSSIBLE_POWER,
    IMPOSSIBLE_TOTAL,
    IMPOSSIBLE_LEVEL,
    IMPOSSIBLE_TEMPERATURE;

    /** The name that users read. */
    public String label() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  /**
   * What became of a reading.
   *
   * @param fault Why it changed nothing; null if it was taken, now or before.
   * @param problem That in words.
   */
  public record Fate(@Nullable Fault fault, String problem) {
    /** It was taken. */
    public static final Fate TAKEN = new Fate(null, "");
  }

  /** A reading that cannot be true. */
  static final class Refused extends RuntimeException {
    private static final long serialVersionUID = 1L;
    final Fault fault;

    Refused(Fault fault, String problem) {
      super(problem, null, false, false);
      this.fault = fault;
    }
  }

  static void require(boolean holds, Fault fault, String problem) {
    if (!holds) {
      throw new Refused(fault, problem);
    }
  }

  /**
   * Reads one that was posted as a JSON object.
   *
   * @param agent the only agent that it may be of; null for any
   * @throws BadInputException with the field at fault
   */
  public static DeviceReading parse(byte[] document, @Nullable String agent) {
    Value all =
        Document.read(TextSource.posted("the reading", document))
            .allow(
                "agent",
                "device",
                "at",
                "powerKw",
                "importKwh",
                "exportKwh",
                "levelKwh",
                "socPercent",
                "temperatureC");
    Value named = all.get("agent");
    if (agent != null && named.isPresent() && !named.id().equals(agent)) {
      throw named.expected("the agent of this route, or none");
    }
    Function<String, @Nullable Double> number =
        field -> all.get(field).isLeftOut() ? null : all.get(field).number();
    return new DeviceReading(
        agent == null ? named.id() : agent,
        all.get("device").id(),
        all.get("at").time(null).toInstant(),
        new Values(
            number.apply("powerKw"),
            number.apply("importKwh"),
            number.apply("exportKwh"),
            number.apply("levelKwh"),
            number.apply("socPercent"),
            number.apply("temperatureC")),
        false);
  }

  @Override
  public String toString() {
    return "DeviceReading[hidden]";
  }
}
