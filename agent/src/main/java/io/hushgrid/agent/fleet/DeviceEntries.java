package io.hushgrid.agent.fleet;

import static java.util.Objects.requireNonNull;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.DeviceEntry;
import io.hushgrid.agent.device.DeviceType;
import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.flex.UnusableDeviceException;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.InputLimits;
import io.hushgrid.series.Wording;
import io.hushgrid.series.document.Value;
import io.hushgrid.series.source.SeriesReader;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Reads one agent's list of devices. A target out of reach is not a fault of the file. */
final class DeviceEntries {
  private static final List<String> TYPES =
      Stream.of(DeviceType.values()).map(DeviceType::label).toList();

  private final SeriesReader series;
  private final Horizon horizon;
  private final ZoneId zone;

  DeviceEntries(SeriesReader series, Horizon horizon, ZoneId zone) {
    this.series = series;
    this.horizon = horizon;
    this.zone = zone;
  }

  Household read(String agent, Value list) {
    List<Value> entries = list.items();
    if (entries.size() > InputLimits.MAX_DEVICES) {
      throw list.refuse(
          "more than the limit of "
              + InputLimits.MAX_DEVICES
              + " devices; divide them among agents");
    }
    Map<String, Value> byId = new HashMap<>();
    List<Device> devices = new ArrayList<>();
    for (Value entry : entries) {
      Value named = entry.get("id");
      String id = named.isPresent() ? named.id() : Integer.toString(byId.size() + 1);
      Value own = entry.of("device " + Wording.plain(id));
      devices.add(device(id, own));
      if (byId.put(id, own) != null) {
        throw named.refuse(
            "duplicate device id " + Wording.quote(id) + "; give each device its own");
      }
    }
    Household household = new Household(agent, List.copyOf(devices));
    try {
      household.check(horizon);
    } catch (UnusableDeviceException e) {
      throw requireNonNull(byId.get(e.deviceId())).get(e.field()).refuse(e.mend());
    }
    return household;
  }

  private Device device(String id, Value entry) {
    Value type = entry.get("type");
    if (!type.isPresent()) {
      throw type.expected("one of " + Wording.list(TYPES));
    }
    for (DeviceType known : DeviceType.values()) {
      if (known.label().equals(type.text())) {
        return known.read(new DeviceEntry(id, entry, series, zone));
      }
    }
    throw type.refuse(
        "unknown type " + Wording.quote(type.text()) + "; " + Wording.suggest(type.text(), TYPES));
  }
}
