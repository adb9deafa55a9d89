package io.hushgrid.problems.check;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.fuse.Fuse;
import io.hushgrid.agent.flex.DeviceSchedule;
import io.hushgrid.problems.Instance;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Plan;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * What a plan and its schedules really do.
 *
 * @param faults Each hard rule or target that they break.
 * @param cost What they cost.
 */
public record CheckedPlan(List<String> faults, double cost) {
  /**
   * Follows every device and the supply through a plan.
   *
   * @param schedules each household's, in the instance's order
   */
  public static CheckedPlan of(Instance instance, Plan plan, List<List<DeviceSchedule>> schedules) {
    Grid grid = instance.grid();
    Breaches faults = new Breaches();
    double[][] fleetKw = new double[grid.network().size() + 1][grid.horizon().periods()];
    double cost = 0;
    for (int n = 0; n < instance.households().size(); n++) {
      Household home = instance.households().get(n);
      cost += follow(grid, home, schedules.get(n), faults);
      double[] nodeKw = fleetKw[grid.nodeNumber(home.node())];
      schedules.get(n).forEach(own -> Arrays.setAll(nodeKw, t -> nodeKw[t] + own.kw()[t]));
    }
    cost += new SupplyCheck(grid, plan, faults).follow(fleetKw);
    return new CheckedPlan(faults.list(), cost);
  }

  private static double follow(
      Grid grid, Household home, List<DeviceSchedule> schedules, Breaches faults) {
    double cost = 0;
    faults.require(
        schedules.size() == home.scheduled().size(),
        home.id(),
        "has not one schedule for each device");
    for (Device device : home.devices()) {
      if (device instanceof Fuse fuse) {
        for (int t = 0; t < grid.horizon().periods(); t++) {
          int period = t;
          double kw =
              fuse.baseLoadKw()[t] + schedules.stream().mapToDouble(own -> own.kw()[period]).sum();
          faults.within(
              home.id(),
              "at its fuse",
              t,
              kw,
              -fuse.exportLimitKw()[t],
              fuse.importLimitKw()[t],
              DeviceCheck.SLACK);
        }
      } else {
        String name = home.id() + "/" + device.id();
        Optional<DeviceSchedule> own =
            schedules.stream()
                .filter(schedule -> schedule.device().equals(device.id()))
                .findFirst();
        faults.require(own.isPresent(), name, "has no schedule");
        cost +=
            own.map(found -> new DeviceCheck(grid, name, found.kw(), faults).follow(device))
                .orElse(0.0);
      }
    }
    return cost;
  }
}
