package io.hushgrid.agent.fleet;

import static java.util.Objects.requireNonNull;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.DeviceEntry;
import io.hushgrid.agent.device.DeviceType;
import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.fuse.Fuse;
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
  private static final List<DeviceType> LISTED =
      Stream.of(DeviceType.values()).filter(type -> type != DeviceType.FUSE).toList();
  private static final List<String> TYPES = LISTED.stream().map(DeviceType::label).toList();

  private final SeriesReader series;
  private final Horizon horizon;
  private final ZoneId zone;

  DeviceEntries(SeriesReader series, Horizon horizon, ZoneId zone) {
    this.series = series;
    this.horizon = horizon;
    this.zone = zone;
  }

  /** Refuses an agent's entry with any other key than these, its devices and those of its fuse. */
  static Value allow(Value entry, String... keys) {
    return entry.allow(
        Stream.of(List.of(keys), List.of("devices"), Fuse.FIELDS)
            .flatMap(List::stream)
            .toArray(String[]::new));
  }

  /** Reads an agent's entry, or a bare list of its devices. */
  Household read(String agent, Value whole) {
    Value list = whole.isObject() ? whole.get("devices") : whole;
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
    if (whole.isObject() && !Fuse.FIELDS.stream().map(whole::get).allMatch(Value::isLeftOut)) {
      devices.add(DeviceType.FUSE.read(new DeviceEntry("", whole, series, zone)));
      byId.put("", whole);
    }
    boolean placed = whole.isObject() && !whole.get("node").isLeftOut();
    Household household =
        new Household(agent, List.copyOf(devices), placed ? whole.get("node").id() : "");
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
    for (DeviceType known : LISTED) {
      if (known.label().equals(type.text())) {
        return known.read(new DeviceEntry(id, entry, series, zone));
      }
    }
    throw type.refuse(
        "unknown type " + Wording.quote(type.text()) + "; " + Wording.suggest(type.text(), TYPES));
  }
}
