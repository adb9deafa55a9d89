package io.hushgrid.agent.fleet;

import io.hushgrid.agent.device.Household;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.TelemetryResolver;
import io.hushgrid.series.TextSource;
import io.hushgrid.series.document.Document;
import io.hushgrid.series.document.Value;
import io.hushgrid.series.source.SeriesReader;
import java.time.Duration;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeParseException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One agent's devices as a document that outlives any one run. Its lists belong to the periods that
 * its own {@code horizon} names, so they keep their times as the runs' horizons move.
 */
public final class PostedDevices {
  private static final String NAME = "the posted devices";

  private final String agent;
  private final Value root;
  private final Value devices;
  private final @Nullable Horizon written;

  /** Parses a list of devices, or an object with {@code devices} and perhaps {@code horizon}. */
  public PostedDevices(String agent, byte[] document) {
    this.agent = agent;
    root = Document.read(TextSource.posted(NAME, document));
    if (root.isObject()) {
      DeviceEntries.allow(root, "id", "horizon");
      if (root.get("id").isPresent() && !root.get("id").id().equals(agent)) {
        throw root.get("id").expected("this agent's id, or none");
      }
    }
    devices = root.isObject() ? root.get("devices") : root;
    written =
        root.isObject() && root.get("horizon").isPresent() ? horizon(root.get("horizon")) : null;
    if (written == null) {
      devices.items().forEach(PostedDevices::refuseLists);
      if (root.isObject()) {
        refuseLists(root);
      }
    }
  }

  private static void refuseLists(Value device) {
    for (String key : device.keys()) {
      if (device.get(key).isList() && !List.of("devices", "profileKw").contains(key)) {
        throw device
            .get(key)
            .refuse("say which periods this list is for, as horizon: {start, step, periods}");
      }
    }
  }

  private static Horizon horizon(Value entry) {
    entry.allow("start", "step", "periods", "zone");
    ZoneId zone = entry.get("zone").isPresent() ? entry.get("zone").zone() : null;
    ZonedDateTime start = entry.get("start").time(zone);
    double periods = entry.get("periods").number();
    if (periods != Math.rint(periods)) {
      throw entry.get("periods").expected("a whole number");
    }
    try {
      return new Horizon(
          start.toInstant(),
          Duration.parse(entry.get("step").text()),
          (int) periods,
          zone == null ? start.getZone() : zone);
    } catch (DateTimeParseException e) {
      throw entry.get("step").expected("a length of time such as PT15M");
    } catch (IllegalArgumentException e) {
      throw entry.refuse(String.valueOf(e.getMessage()));
    }
  }

  /** Refuses devices that are unusable over their own horizon, or else over the given one. */
  public void check(Horizon otherwise) {
    over(written == null ? otherwise : written);
  }

  /** The devices over a run's horizon, which their lists must cover. */
  public Household over(Horizon horizon) {
    Horizon own = written == null ? horizon : written;
    if (!own.start().equals(horizon.start()) || !own.step().equals(horizon.step())) {
      for (Value device : devices.items()) {
        if (device.get("a").isPresent()) {
          throw device.get("a").refuse("these rows are for another horizon than the run's");
        }
      }
    }
    SeriesReader series = new SeriesReader(horizon, own, null, TelemetryResolver.NONE);
    return new DeviceEntries(series, horizon, own.zone()).read(agent, root);
  }
}
