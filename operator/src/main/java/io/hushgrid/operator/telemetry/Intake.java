package io.hushgrid.operator.telemetry;

import io.hushgrid.schemas.Frame;
import io.hushgrid.schemas.MalformedException;
import io.hushgrid.schemas.SchemaIds;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.TelemetryRecord;
import io.hushgrid.series.BadInputException;
import io.hushgrid.series.InputLimits;
import io.hushgrid.series.TextSource;
import io.hushgrid.series.Unit;
import io.hushgrid.series.Wording;
import io.hushgrid.series.document.Document;
import io.hushgrid.series.document.Value;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads and checks one value of the telemetry topic, in Avro or JSON. */
final class Intake {
  static final Duration AHEAD = Duration.ofDays(7);

  private static final Duration CLOCK_SKEW = Duration.ofMinutes(5);
  private static final int MAX_BYTES = 4096;
  private static final double EARLIEST_MS = 1e11;

  private Intake() {}

  /**
   * The record in a value.
   *
   * @throws BadInputException with what is wrong
   */
  static TelemetryRecord read(byte @Nullable [] value, SchemaIds ids) {
    if (value == null || value.length == 0 || value.length > MAX_BYTES) {
      throw new BadInputException("a record has 1 to " + MAX_BYTES + " bytes");
    }
    if (value[0] != 0) {
      return fromJson(value);
    }
    try {
      Frame frame = Frame.parse(value);
      return Topic.TELEMETRY.codec().decode(frame.body(), ids.schemaOf(frame.schemaId()));
    } catch (MalformedException e) {
      throw new BadInputException(Wording.plain(String.valueOf(e.getMessage())), e);
    }
  }

  private static TelemetryRecord fromJson(byte[] value) {
    Value json =
        Document.read(TextSource.posted("the record", value))
            .allow("series", "time", "value", "unit", "duration", "issuedAt");
    return new TelemetryRecord(
        json.get("series").id(),
        time(json.get("time")),
        json.get("value").number(),
        json.get("unit").text(),
        json.get("duration").isLeftOut() ? null : duration(json.get("duration")),
        json.get("issuedAt").isLeftOut() ? null : time(json.get("issuedAt")));
  }

  private static Instant time(Value value) {
    if (!value.text().matches("[0-9]{1,15}")) {
      return value.time(null).toInstant();
    }
    long millis = Long.parseLong(value.text());
    if (millis < EARLIEST_MS) {
      throw value.expected("milliseconds since 1970, not seconds, or an ISO time");
    }
    return Instant.ofEpochMilli(millis);
  }

  private static Duration duration(Value value) {
    try {
      return value.text().matches("[0-9]{1,15}")
          ? Duration.ofMillis(Long.parseLong(value.text()))
          : Duration.parse(value.text());
    } catch (DateTimeParseException e) {
      throw value.expected("milliseconds, or an ISO duration such as PT15M");
    }
  }

  /** A record as a sample, given when Kafka had it. */
  static Sample check(TelemetryRecord record, Instant sentAt) {
    if (!record.series().matches("\\P{C}{1,100}")) {
      throw new BadInputException("a series' name has 1 to 100 characters that can be printed");
    }
    Unit unit = Unit.in(record.unit());
    if (unit == null) {
      throw refusal(
          record,
          "its unit "
              + Wording.quote(record.unit())
              + " is not one such as W, kW, MW, kWh, EUR/MWh or ct/kWh");
    }
    double value = record.value() * unit.factor();
    if (!Double.isFinite(value) || Math.abs(value) > InputLimits.MAX_MAGNITUDE) {
      throw refusal(record, "its value is not a finite number up to 1e12");
    }
    Duration duration = record.duration();
    if (duration != null && (duration.toSeconds() < 1 || duration.compareTo(AHEAD) > 0)) {
      throw refusal(record, "its duration is not from a second to 7 days");
    }
    if (record.time().isAfter(sentAt.plus(AHEAD))) {
      throw refusal(record, "its time is more than 7 days ahead");
    }
    Instant issuedAt = Objects.requireNonNullElse(record.issuedAt(), sentAt);
    if (issuedAt.isAfter(sentAt.plus(CLOCK_SKEW))) {
      throw refusal(record, "its issuedAt lies in the future, so nothing could replace it");
    }
    return new Sample(
        record.time().getEpochSecond(),
        duration == null ? 0 : (int) duration.toSeconds(),
        issuedAt.toEpochMilli(),
        unit.quantity(),
        value);
  }

  static BadInputException refusal(TelemetryRecord record, String problem) {
    return new BadInputException(
        "series " + Wording.quote(record.series()) + " at " + record.time() + ": " + problem);
  }
}
