package io.hushgrid.problems;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Household;
import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.Grid;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;

/** Homes with a car, a tank and sometimes a battery, and their PV, behind one transformer. */
public final class Neighbourhood {
  private Neighbourhood() {}

  /**
   * An instance of 96 quarter hours from noon.
   *
   * @param losses whether tanks cool and batteries lose energy, which takes more rounds to plan
   */
  public static Instance generate(int homes, long seed, LocalDate day, boolean losses) {
    Sampler sampler = new Sampler(seed);
    HomeDay shapes = new HomeDay(day, sampler);
    // The constant keeps a handful of homes feasible when all their cars come late and empty.
    Connection connection = shapes.connection(2.8 * homes + 10);
    Grid grid = shapes.grid(homes, shapes.pvKw(2.2 * homes), connection, List.of());
    List<Household> households = new ArrayList<>();
    for (int n = 1; n <= homes; n++) {
      List<Device> devices = new ArrayList<>(List.of(shapes.car(), shapes.tank(losses)));
      if (sampler.chance(0.25)) {
        devices.add(shapes.battery(losses, 0));
      }
      households.add(new Household("home-" + n, List.copyOf(devices)));
    }
    return new Instance(grid, households);
  }
}
