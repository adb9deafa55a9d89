package io.hushgrid.agent.device;

import io.hushgrid.series.document.Value;
import io.hushgrid.series.source.SeriesReader;
import java.time.Instant;
import java.time.ZoneId;

/**
 * One device as a fleet file or a posted document has it.
 *
 * @param id The device's id.
 * @param value Its object in the document.
 * @param series Reads its series over the horizon.
 * @param zone The zone of times that name none.
 */
public record DeviceEntry(String id, Value value, SeriesReader series, ZoneId zone) {
  /** Refuses any field but these, the type and the id. Each text is a list with spaces. */
  public void allow(String... fields) {
    value.allow(("type id " + String.join(" ", fields)).split(" ", -1));
  }

  /** A field, which may be absent. */
  public Value get(String field) {
    return value.get(field);
  }

  /** A time that must be given. */
  public Instant time(String field) {
    return get(field).time(zone).toInstant();
  }
}
