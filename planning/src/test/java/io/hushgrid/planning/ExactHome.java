package io.hushgrid.planning;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.ortools.Loader;
import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPModelRequest;
import com.google.ortools.linearsolver.MPSolutionResponse;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPSolverResponseStatus;
import com.google.ortools.linearsolver.MPVariable;
import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.Storage;
import io.hushgrid.agent.device.appliance.Appliance;
import io.hushgrid.agent.device.battery.Battery;
import io.hushgrid.agent.device.ev.CarBattery;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.agent.device.fuse.Fuse;
import io.hushgrid.agent.device.waterheater.WaterHeater;
import io.hushgrid.schemas.message.Horizon;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/**
 * One home with every rule, written out from the manual for HiGHS, which agents do not use. Its
 * stays end within the horizon, and its stores lose nothing by standing.
 */
final class ExactHome {
  private static final double NONE = Double.POSITIVE_INFINITY;

  /** A run of charging goes on only at this fraction of the car's power, or more. */
  private static final double TRICKLE = 0.02;

  private final MPSolver model;
  private final Horizon horizon;
  private final double[] prices;
  private final MPConstraint[] totals;

  private ExactHome(Horizon horizon, double[] prices) {
    Loader.loadNativeLibraries();
    model = MPSolver.createSolver("HIGHS");
    this.horizon = horizon;
    this.prices = prices;
    totals = new MPConstraint[prices.length];
    IntStream.range(0, totals.length).forEach(t -> totals[t] = model.makeConstraint(-NONE, NONE));
  }

  /** Its least cost at prices for a kWh; empty if no schedule meets every target. */
  static OptionalDouble leastCost(Household home, Horizon horizon, double[] prices) {
    ExactHome exact = new ExactHome(horizon, prices);
    home.devices().forEach(exact::add);
    MPSolutionResponse answer =
        MPSolver.solveWithProto(
            MPModelRequest.newBuilder()
                .setModel(exact.model.exportModelToProto())
                .setSolverType(MPModelRequest.SolverType.HIGHS_MIXED_INTEGER_PROGRAMMING)
                .setSolverSpecificParameters("output_flag=false\nmip_rel_gap=0")
                .build());
    exact.model.delete();
    if (answer.getStatus() == MPSolverResponseStatus.MPSOLVER_INFEASIBLE) {
      return OptionalDouble.empty();
    }
    assertThat(answer.getStatus()).isEqualTo(MPSolverResponseStatus.MPSOLVER_OPTIMAL);
    return OptionalDouble.of(answer.getObjectiveValue());
  }

  private void add(Device device) {
    double[] zeros = new double[totals.length];
    if (device instanceof Fuse fuse) {
      for (int t = 0; t < totals.length; t++) {
        totals[t].setBounds(
            -fuse.exportLimitKw()[t] - fuse.baseLoadKw()[t],
            fuse.importLimitKw()[t] - fuse.baseLoadKw()[t]);
      }
    } else if (device instanceof Ev car) {
      add(car);
    } else if (device instanceof Appliance appliance) {
      add(appliance);
    } else if (device instanceof WaterHeater tank) {
      levels(tank.store(), power(1, all(tank.maxKw())), power(-1, zeros), 1, 1, tank.drawKwh());
    } else {
      Battery battery = (Battery) device;
      levels(
          battery.store(),
          power(1, all(battery.chargeKw())),
          power(-1, all(battery.dischargeKw())),
          battery.chargeEfficiency(),
          battery.dischargeEfficiency(),
          zeros);
    }
  }

  private void add(Ev car) {
    MPVariable[] drawn = power(1, plugged(car, car.maxKw()));
    CarBattery cells = car.battery();
    if (cells == null) {
      MPConstraint energy = model.makeConstraint(car.energyKwh(), car.energyKwh());
      IntStream.range(0, drawn.length)
          .forEach(t -> energy.setCoefficient(drawn[t], horizon.hours()));
    } else {
      levels(
          new Storage(
              cells.capacityKwh(),
              cells.initialKwh(),
              cells.minKwh(),
              cells.initialKwh() + car.energyKwh(),
              0),
          drawn,
          power(-1, plugged(car, cells.dischargeKw())),
          cells.chargeEfficiency(),
          cells.dischargeEfficiency(),
          new double[drawn.length]);
    }
    if (car.rules() != null) {
      addRules(car, drawn);
    }
  }

  private void addRules(Ev car, MPVariable[] drawn) {
    double[] leastKw = plugged(car, Math.max(car.rules().minKw(), TRICKLE * car.maxKw()));
    MPVariable[] on = model.makeBoolVarArray(drawn.length);
    MPConstraint starts =
        model.makeConstraint(0, car.rules().maxStarts() < 0 ? NONE : car.rules().maxStarts());
    for (int t = 0; t < drawn.length; t++) {
      on[t].setUb(leastKw[t] > 0 ? 1 : 0);
      atMost(0, new double[] {1, -drawn[t].ub()}, drawn[t], on[t]);
      // The least power binds in any period that another period of charging follows.
      for (int later = t + 1; later < drawn.length; later++) {
        atMost(leastKw[t], new double[] {-1, leastKw[t], leastKw[t]}, drawn[t], on[t], on[later]);
      }
      MPVariable start = model.makeBoolVar("");
      starts.setCoefficient(start, 1);
      MPConstraint begins = atMost(0, new double[] {1, -1}, on[t], start);
      if (t > 0) {
        begins.setCoefficient(on[t - 1], -1);
      }
    }
  }

  private void add(Appliance appliance) {
    MPConstraint once = model.makeConstraint(1, 1);
    double[] profileKw = appliance.profileKw();
    for (int t = 0; t + profileKw.length <= totals.length; t++) {
      if (!horizon.startOf(t).isBefore(appliance.earliest())
          && !horizon.startOf(t + profileKw.length).isAfter(appliance.latest())) {
        MPVariable start = model.makeBoolVar("");
        once.setCoefficient(start, 1);
        double cost = 0;
        for (int i = 0; i < profileKw.length; i++) {
          totals[t + i].setCoefficient(start, profileKw[i]);
          cost += profileKw[i] * prices[t + i] * horizon.hours();
        }
        model.objective().setCoefficient(start, cost);
      }
    }
  }

  private void levels(
      Storage store,
      MPVariable[] drawn,
      MPVariable[] given,
      double charging,
      double discharging,
      double[] drawKwh) {
    double idleKwh = store.initialKwh();
    for (int t = 0; t < drawn.length; t++) {
      MPVariable charges = model.makeBoolVar("");
      atMost(0, new double[] {1, -drawn[t].ub()}, drawn[t], charges);
      atMost(given[t].ub(), new double[] {1, given[t].ub()}, given[t], charges);
      idleKwh -= drawKwh[t];
      double floor = Math.max(store.minKwh(), t == drawn.length - 1 ? store.finalKwh() : 0);
      MPConstraint level = model.makeConstraint(floor - idleKwh, store.capacityKwh() - idleKwh);
      for (int s = 0; s <= t; s++) {
        level.setCoefficient(drawn[s], charging * horizon.hours());
        level.setCoefficient(given[s], -horizon.hours() / discharging);
      }
    }
  }

  private MPVariable[] power(int sign, double[] mostKw) {
    MPVariable[] kw = new MPVariable[mostKw.length];
    for (int t = 0; t < kw.length; t++) {
      kw[t] = model.makeNumVar(0, mostKw[t], "");
      totals[t].setCoefficient(kw[t], sign);
      model.objective().setCoefficient(kw[t], sign * prices[t] * horizon.hours());
    }
    return kw;
  }

  private MPConstraint atMost(double bound, double[] coefficients, MPVariable... variables) {
    MPConstraint row = model.makeConstraint(-NONE, bound);
    IntStream.range(0, variables.length)
        .forEach(i -> row.setCoefficient(variables[i], coefficients[i]));
    return row;
  }

  private double[] plugged(Ev car, double kw) {
    return IntStream.range(0, totals.length)
        .mapToDouble(t -> kw * DeviceRows.pluggedFraction(car, t, horizon))
        .toArray();
  }

  private double[] all(double kw) {
    return RandomProblem.filled(totals.length, kw);
  }
}
