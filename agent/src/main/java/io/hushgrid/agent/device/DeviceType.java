package io.hushgrid.agent.device;

import io.hushgrid.agent.device.appliance.Appliance;
import io.hushgrid.agent.device.battery.Battery;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.agent.device.flexible.Flexible;
import io.hushgrid.agent.device.fuse.Fuse;
import io.hushgrid.agent.device.heatpump.HeatPump;
import io.hushgrid.agent.device.polyhedron.Polyhedron;
import io.hushgrid.agent.device.waterheater.WaterHeater;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Every type of device. */
public enum DeviceType implements Supplier<Class<?>> {
  FLEXIBLE("flexible", Flexible.class, Flexible::read),
  EV("ev", Ev.class, Ev::read),
  WATER_HEATER("waterHeater", WaterHeater.class, WaterHeater::read),
  BATTERY("battery", Battery.class, Battery::read),
  POLYHEDRON("polyhedron", Polyhedron.class, Polyhedron::read),
  HEAT_PUMP("heatPump", HeatPump.class, HeatPump::read),
  APPLIANCE("appliance", Appliance.class, Appliance::read),
  /** Files give it as fields of the agent, and not in the list of devices. */
  FUSE("fuse", Fuse.class, Fuse::read);

  private final String label;
  private final Class<? extends Device> record;

  @SuppressWarnings("ImmutableEnumChecker") // A reference to a static method.
  private final Function<DeviceEntry, Device> reader;

  DeviceType(String label, Class<? extends Device> record, Function<DeviceEntry, Device> reader) {
    this.label = label;
    this.record = record;
    this.reader = reader;
  }

  /** The type of a device. */
  public static DeviceType of(Device device) {
    return Stream.of(values())
        .filter(type -> type.record.isInstance(device))
        .findFirst()
        .orElseThrow();
  }

  /** Its name in fleet files and in stored tracks, which never changes. */
  public String label() {
    return label;
  }

  /** Reads a device of this type, which is not yet checked. */
  public Device read(DeviceEntry entry) {
    return reader.apply(entry);
  }

  @Override
  public Class<?> get() {
    return record;
  }
}
