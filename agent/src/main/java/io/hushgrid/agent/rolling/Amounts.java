package io.hushgrid.agent.rolling;

import io.hushgrid.agent.device.Battery;
import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Ev;
import io.hushgrid.agent.device.Flexible;
import io.hushgrid.agent.device.Polyhedron;
import io.hushgrid.agent.device.Store;
import io.hushgrid.agent.device.WaterHeater;
import io.hushgrid.agent.ocpp.Stretch;
import io.hushgrid.schemas.message.Horizon;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What each kind of device carries, and how a schedule changes it. */
final class Amounts {
  private Amounts() {}

  static @Nullable Store storeOf(Device device) {
    if (device instanceof WaterHeater tank) {
      return tank.store();
    }
    return device instanceof Battery battery ? battery.store() : null;
  }

  /** A device's track before anything has happened to it. */
  static Track asStated(Device device, Instant start) {
    return new Track(device.id(), statement(device), null, null, start, stated(device), List.of());
  }

  /**
   * A car's leaves out its id, since the rows of a charging log are numbered afresh for each
   * horizon.
   */
  static String statement(Device device) {
    String what = device instanceof Ev car ? car.arrival() + " " + car.departure() : device.id();
    return storedKind(device) + " " + what + " " + Double.toHexString(stated(device));
  }

  /** Tracks in the vault are matched by these words, so they never change. */
  private static String storedKind(Device device) {
    if (device instanceof Ev) {
      return "Ev";
    } else if (device instanceof Flexible) {
      return "Flexible";
    } else if (device instanceof WaterHeater) {
      return "WaterHeater";
    } else if (device instanceof Battery) {
      return "Battery";
    } else if (device instanceof Polyhedron) {
      return "Polyhedron";
    }
    throw new IllegalStateException(device.getClass() + " has no name for its tracks");
  }

  private static double stated(Device device) {
    Store store = storeOf(device);
    if (store != null) {
      return store.initialKwh();
    }
    if (device instanceof Ev car) {
      return car.energyKwh();
    }
    return device instanceof Flexible flexible ? flexible.energyKwh() : 0;
  }

  /** The device with another amount at the horizon's start. */
  static Device with(Device device, double kwh) {
    if (device instanceof Ev car) {
      return new Ev(car.id(), car.arrival(), car.departure(), kwh, car.maxKw());
    } else if (device instanceof Flexible flexible) {
      return new Flexible(flexible.id(), flexible.minKw(), flexible.maxKw(), kwh);
    } else if (device instanceof WaterHeater tank) {
      return new WaterHeater(tank.id(), tank.maxKw(), tank.drawKwh(), at(tank.store(), kwh));
    } else if (device instanceof Battery battery) {
      return new Battery(
          battery.id(),
          battery.chargeKw(),
          battery.dischargeKw(),
          battery.chargeEfficiency(),
          battery.dischargeEfficiency(),
          at(battery.store(), kwh));
    }
    return device;
  }

  private static Store at(Store store, double level) {
    return new Store(
        store.capacityKwh(),
        Math.min(level, store.capacityKwh()),
        store.minKwh(),
        store.finalKwh(),
        store.lossPerHour());
  }

  /**
   * A schedule as a track's course. A car takes a period's energy in the part for which it is
   * plugged in.
   */
  static List<Stretch> course(Device device, Horizon horizon, double[] kw) {
    List<Stretch> course = new ArrayList<>();
    for (int t = 0; t < kw.length; t++) {
      Stretch next =
          new Stretch(
              horizon.startOf(t).toEpochMilli(),
              horizon.startOf(t + 1).toEpochMilli(),
              net(device, kw[t], t, horizon));
      if (device instanceof Ev car) {
        Stretch plugged = next.within(car.arrival().toEpochMilli(), car.departure().toEpochMilli());
        if (plugged.hours() == 0) {
          continue;
        }
        next =
            new Stretch(
                plugged.fromMs(), plugged.toMs(), kw[t] * horizon.hours() / plugged.hours());
      }
      if (next.kw() == 0 && !course.isEmpty() && course.get(course.size() - 1).kw() == 0) {
        next = new Stretch(course.remove(course.size() - 1).fromMs(), next.toMs(), 0);
      }
      course.add(next);
    }
    return course;
  }

  private static double net(Device device, double kw, int period, Horizon horizon) {
    if (device instanceof WaterHeater tank) {
      return kw - tank.drawKwh()[period] / horizon.hours();
    } else if (device instanceof Battery battery) {
      return kw < 0 ? kw / battery.dischargeEfficiency() : kw * battery.chargeEfficiency();
    }
    return kw;
  }
}
