package io.hushgrid.agent.rolling;

import io.hushgrid.agent.ocpp.ChargingNeeds;
import io.hushgrid.series.BadInputException;
import io.hushgrid.series.TextSource;
import io.hushgrid.series.document.Document;
import io.hushgrid.series.document.Value;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** What a device reports to its own agent. */
public sealed interface DeviceEvent {
  /** How long after it happened an event is still taken. */
  Duration LATEST = Duration.ofHours(1);

  /** When it happened. */
  Instant at();

  /**
   * A car has been plugged in, or has new needs. What is null is taken from what is known of it.
   */
  record PlugIn(
      Instant at, @Nullable Double energyKwh, @Nullable Instant departure, @Nullable Double maxKw)
      implements DeviceEvent {}

  /** A car has told its station what it needs. */
  record Needs(Instant at, ChargingNeeds needs) implements DeviceEvent {}

  /** A car's driver cannot wait for its plan. */
  record ChargeNow(Instant at) implements DeviceEvent {}

  /** A car has left. */
  record Unplug(Instant at) implements DeviceEvent {}

  /** A tank's or a battery's level has been measured. */
  record Level(Instant at, double kwh) implements DeviceEvent {}

  /** The temperature of a heat pump's house has been measured. */
  record Temperature(Instant at, double celsius) implements DeviceEvent {}

  /**
   * Reads a posted event, which happened now unless it says when.
   *
   * @throws BadInputException with the field at fault
   */
  static DeviceEvent parse(byte[] document, Instant now) {
    Value event = Document.read(TextSource.posted("the event", document));
    Instant at = event.get("at").isLeftOut() ? now : event.get("at").time(null).toInstant();
    Value type = event.get("type");
    return switch (type.isPresent() ? type.text() : "") {
      case "plug-in" -> {
        Value leaves =
            event.allow("type", "at", "energyKwh", "departure", "maxKw").get("departure");
        yield new PlugIn(
            at,
            amount(event.get("energyKwh")),
            leaves.isLeftOut() ? null : leaves.time(null).toInstant(),
            amount(event.get("maxKw")));
      }
      case "charge-now" -> {
        event.allow("type", "at");
        yield new ChargeNow(at);
      }
      case "unplug" -> {
        event.allow("type", "at");
        yield new Unplug(at);
      }
      case "level" ->
          new Level(at, event.allow("type", "at", "levelKwh").get("levelKwh").nonNegative());
      case "temperature" ->
          new Temperature(
              at, event.allow("type", "at", "temperatureC").get("temperatureC").number());
      default -> throw type.expected("plug-in, unplug, charge-now, level or temperature");
    };
  }

  private static @Nullable Double amount(Value value) {
    return value.isLeftOut() ? null : value.nonNegative();
  }
}
