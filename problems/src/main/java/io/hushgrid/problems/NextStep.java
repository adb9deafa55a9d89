package io.hushgrid.problems;

import io.hushgrid.agent.device.Carried;
import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.battery.Battery;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.agent.device.fuse.Fuse;
import io.hushgrid.agent.device.heatpump.HeatPump;
import io.hushgrid.agent.device.waterheater.WaterHeater;
import io.hushgrid.agent.flex.DeviceSchedule;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.BadInputException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Makes the problem that a rolling operator meets one step after a plan. */
public final class NextStep {
  private static final double CHANGED_CARS = 0.02;

  private NextStep() {}

  /**
   * The horizon is one step later, and its new last period is like the one that has passed. Each
   * device has followed its schedule, and one car in fifty has another stay and need.
   */
  public static Instance after(Instance instance, List<List<DeviceSchedule>> schedules, long seed) {
    Horizon passed = instance.grid().horizon();
    List<Household> households = new ArrayList<>();
    for (Household home : instance.households()) {
      Iterator<DeviceSchedule> own = schedules.get(households.size()).iterator();
      List<Device> devices = new ArrayList<>();
      for (Device device : home.devices()) {
        devices.add(moved(device instanceof Fuse ? device : followed(device, own.next(), passed)));
      }
      households.add(new Household(home.id(), devices, home.node()));
    }
    changeCars(households, new Random(seed));
    return new Instance(moved(instance.grid()), households);
  }

  private static Device followed(Device device, DeviceSchedule schedule, Horizon passed) {
    Carried carried = Carried.by(device);
    return carried.amount().isEmpty()
        ? device
        : carried.withAmount(
            carried.amountAfter(
                carried.amount().getAsDouble(),
                carried.netKw(schedule.kw()[0], 0, passed),
                passed.hours()));
  }

  private static void changeCars(List<Household> households, Random random) {
    List<int[]> cars = new ArrayList<>();
    for (int n = 0; n < households.size(); n++) {
      for (int d = 0; d < households.get(n).devices().size(); d++) {
        if (households.get(n).devices().get(d) instanceof Ev) {
          cars.add(new int[] {n, d});
        }
      }
    }
    Collections.shuffle(cars, random);
    for (int[] place : cars.subList(0, (int) Math.ceil(CHANGED_CARS * cars.size()))) {
      List<Device> devices = households.get(place[0]).devices();
      Ev car = (Ev) devices.get(place[1]);
      Instant arrival = car.arrival().plusSeconds(random.nextInt(4 * 3600));
      devices.set(
          place[1],
          new Ev(
              car.id(),
              arrival,
              Collections.max(
                  List.of(arrival, car.departure().minusSeconds(random.nextInt(2 * 3600)))),
              car.energyKwh() * random.nextDouble(0.5, 1.2),
              car.maxKw(),
              car.battery(),
              car.rules()));
    }
  }

  private static Device moved(Device device) {
    if (device instanceof WaterHeater tank) {
      return new WaterHeater(tank.id(), tank.maxKw(), moved(tank.drawKwh()), tank.store());
    }
    if (device instanceof HeatPump pump) {
      return new HeatPump(
          pump.id(),
          pump.maxKw(),
          moved(pump.cop()),
          moved(pump.outdoorC()),
          pump.lossKwPerK(),
          pump.capacityKwhPerK(),
          pump.initialC(),
          moved(pump.minC()),
          moved(pump.maxC()),
          pump.finalC());
    }
    if (device instanceof Fuse fuse) {
      return fuse.withEachSeries(series -> moved(series));
    }
    if (device instanceof Ev || device instanceof Battery) {
      return device;
    }
    throw new BadInputException(
        "bench rolling moves only cars, tanks, heat pumps and batteries; use evs, homes or feeder");
  }

  private static Grid moved(Grid grid) {
    Horizon horizon = grid.horizon();
    if (grid.connection() == null || !grid.generators().isEmpty()) {
      throw new BadInputException("bench rolling moves no generators; use evs, homes or feeder");
    }
    return grid.on(
        new Horizon(horizon.startOf(1), horizon.step(), horizon.periods(), horizon.zone()),
        NextStep::moved);
  }

  private static double[] moved(double[] series) {
    return IntStream.range(0, series.length)
        .mapToDouble(t -> series[(t + 1) % series.length])
        .toArray();
  }
}
