package io.hushgrid.agent.fleet;

import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.RunConditions;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.TelemetryResolver;
import io.hushgrid.series.TextSource;
import io.hushgrid.series.document.Document;
import io.hushgrid.series.document.Value;
import io.hushgrid.series.source.SeriesReader;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One agent's devices as a document that outlives any one run. Its lists belong to the periods that
 * its own {@code horizon} names, so they keep their times as the runs' horizons move.
 */
public final class PostedDevices {
  private static final String NAME = "the posted devices";

  private final String agent;
  private final Value root;

  private final @Nullable Horizon written;

  /** Parses a list of devices, or an object with {@code devices} and perhaps {@code horizon}. */
  public PostedDevices(String agent, byte[] document) {
    this.agent = agent;
    root = Document.read(TextSource.posted(NAME, document));
    if (root.isObject()) {
      DeviceEntries.allow(root, "id");
      if (root.get("id").isPresent() && !root.get("id").id().equals(agent)) {
        throw root.get("id").expected("this agent's id, or none");
      }
    }
    Value devices = root.isObject() ? root.get("devices") : root;
    written = DeviceEntries.ownHorizon(root);
    if (written == null) {
      devices.items().forEach(PostedDevices::refuseLists);
      if (root.isObject()) {
        refuseLists(root);
        if (root.get("tariff").isObject()) {
          refuseLists(root.get("tariff"));
        }
      }
    }
  }

  /** Whether they come with a tariff. */
  public boolean hasTariff() {
    return root.isObject() && !root.get("tariff").isLeftOut();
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

  /**
   * Refuses devices that are unusable over their own horizon, or else over the given one.
   *
   * @return their greatest power there, as it counts against a pool's ceiling
   */
  public double check(Horizon otherwise) {
    Horizon horizon = written == null ? otherwise : written;
    return over(horizon, misfit -> {}).peakKw(RunConditions.of(horizon));
  }

  /**
   * The devices over a run's horizon.
   *
   * @param misfits hears of each list that does not cover it
   */
  public Household over(Horizon horizon, Consumer<String> misfits) {
    SeriesReader series = new SeriesReader(horizon, null, null, TelemetryResolver.NONE);
    return new DeviceEntries(series, horizon, horizon.zone()).read(agent, root, misfits);
  }
}
