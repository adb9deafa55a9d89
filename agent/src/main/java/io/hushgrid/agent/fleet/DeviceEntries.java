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
import java.time.Duration;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads one agent's list of devices. A target out of reach is not a fault of the file. */
record DeviceEntries(SeriesReader series, Horizon horizon, ZoneId zone) {
  private static final List<DeviceType> LISTED =
      Stream.of(DeviceType.values()).filter(type -> type != DeviceType.FUSE).toList();
  private static final List<String> TYPES = LISTED.stream().map(DeviceType::label).toList();

  /**
   * Refuses an agent's entry with any other key than these, its devices, their horizon and its
   * fuse's.
   */
  static Value allow(Value entry, String... keys) {
    return entry.allow(
        Stream.of(List.of(keys), List.of("devices", "horizon"), Fuse.FIELDS)
            .flatMap(List::stream)
            .toArray(String[]::new));
  }

  /** The periods that an agent's lists are for; null if its entry does not say. */
  static @Nullable Horizon ownHorizon(Value whole) {
    return whole.isObject() ? whole.get("horizon").optional(DeviceEntries::readHorizon) : null;
  }

  private static Horizon readHorizon(Value entry) {
    entry.allow("start", "step", "periods", "zone");
    ZoneId zone = entry.get("zone").optional(Value::zone);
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
              zone == null ? start.getZone() : zone)
          .forOneRun();
    } catch (DateTimeParseException e) {
      throw entry.get("step").expected("a length of time such as PT15M");
    } catch (IllegalArgumentException e) {
      throw entry.refuse(String.valueOf(e.getMessage()));
    }
  }

  /**
   * Reads an agent's entry, or a bare list of its devices.
   *
   * @param misfits hears of each series that is made to fit the horizon; null to refuse those
   */
  Household read(String agent, Value whole, @Nullable Consumer<String> misfits) {
    Horizon written = ownHorizon(whole);
    SeriesReader lists = series.forPart(written, misfits);
    ZoneId clock = written == null ? zone : written.zone();
    boolean moved =
        written != null
            && !(written.start().equals(horizon.start()) && written.step().equals(horizon.step()));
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
      if (moved && own.get("a").isPresent()) {
        throw own.get("a").refuse("these rows are for another horizon than the run's");
      }
      devices.add(device(new DeviceEntry(id, own, lists, clock)));
      if (byId.put(id, own) != null) {
        throw named.refuse(
            "duplicate device id " + Wording.quote(id) + "; give each device its own");
      }
    }
    if (whole.isObject() && !Fuse.FIELDS.stream().map(whole::get).allMatch(Value::isLeftOut)) {
      devices.add(DeviceType.FUSE.read(new DeviceEntry("", whole, lists, clock)));
      byId.put("", whole);
    }
    Household household =
        new Household(agent, List.copyOf(devices), nameIn(whole, "node"), nameIn(whole, "pool"));
    try {
      household.check(horizon);
    } catch (UnusableDeviceException e) {
      throw requireNonNull(byId.get(e.deviceId())).get(e.field()).refuse(e.mend());
    }
    return household;
  }

  static String nameIn(Value whole, String key) {
    return whole.isObject() && !whole.get(key).isLeftOut() ? whole.get(key).id() : "";
  }

  private static Device device(DeviceEntry entry) {
    Value type = entry.get("type");
    if (!type.isPresent()) {
      throw type.expected("one of " + Wording.list(TYPES));
    }
    for (DeviceType known : LISTED) {
      if (known.label().equals(type.text())) {
        return known.read(entry);
      }
    }
    if (type.text().toLowerCase(Locale.ROOT).matches("pv|solar")) {
      throw type.refuse(
          "solar power is not planned, so it is no device; take it off the agent's baseLoadKw, which may be negative, and count it in the grid's pvKw");
    }
    throw type.refuse(
        "unknown type " + Wording.quote(type.text()) + "; " + Wording.suggest(type.text(), TYPES));
  }
}
