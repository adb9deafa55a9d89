package io.hushgrid.problems;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.ev.CarBattery;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.agent.device.fuse.Fuse;
import io.hushgrid.agent.device.heatpump.HeatPump;
import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.NetworkNode;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;

/**
 * Real homes: cars, some of them two-way, tanks that cool, batteries that lose and wear, heat
 * pumps, and a fuse for each house.
 */
public final class Homes {
  private static final int HOMES_PER_TRANSFORMER = 100;
  private static final int TRANSFORMERS_PER_FEEDER = 10;

  private final Sampler sampler;
  private final HomeDay shapes;

  private final List<Household> households = new ArrayList<>();

  private Homes(long seed, LocalDate day) {
    sampler = new Sampler(seed);
    shapes = new HomeDay(day, sampler);
  }

  /** A street behind one connection, for 96 quarter hours from noon. */
  public static Instance street(int homes, long seed, LocalDate day) {
    Homes street = new Homes(seed, day);
    double[] pvKw = street.shapes.pvKw(2.2 * homes);
    Grid grid = street.shapes.grid(homes, pvKw, street.connection(homes), List.of());
    street.add(homes, "");
    return new Instance(grid, street.households);
  }

  /** Such homes behind transformers of about a hundred each, which hang on feeders. */
  public static Instance feeder(int homes, long seed, LocalDate day) {
    Homes town = new Homes(seed, day);
    HomeDay shapes = town.shapes;
    Connection connection = town.connection(homes);
    int transformers = Math.max(1, homes / HOMES_PER_TRANSFORMER);
    double[] zero = shapes.constant(0);
    List<NetworkNode> nodes = new ArrayList<>();
    for (int first = 0; first < transformers; first += TRANSFORMERS_PER_FEEDER) {
      int end = Math.min(transformers, first + TRANSFORMERS_PER_FEEDER);
      double[] feederKw = shapes.constant(2.7 * homes * (end - first) / transformers + 15);
      String id = "feeder-" + (first / TRANSFORMERS_PER_FEEDER + 1);
      nodes.add(node(id, 0, feederKw, zero, zero));
      int feeder = nodes.size();
      for (int n = first; n < end; n++) {
        int size = (int) ((n + 1L) * homes / transformers - (long) n * homes / transformers);
        double[] ratingKw = shapes.constant(town.sampler.between(2.4, 3.2) * size + 15);
        double[] pvKw = shapes.pvKw(town.sampler.between(1, 4) * size);
        String transformer = "transformer-" + (n + 1);
        nodes.add(node(transformer, feeder, ratingKw, shapes.baseLoadKw(size), pvKw));
        town.add(size, transformer);
      }
    }
    return new Instance(
        new Grid(shapes.horizon(), zero, zero, zero, connection, List.of(), null, nodes, ""),
        town.households);
  }

  private static NetworkNode node(
      String id, int parent, double[] limitKw, double[] baseLoadKw, double[] pvKw) {
    return new NetworkNode(id, parent, limitKw, limitKw, null, null, baseLoadKw, pvKw);
  }

  /** The constant keeps a handful of homes feasible when all their cars come late and empty. */
  private Connection connection(int homes) {
    return shapes.connection(3.2 * homes + 15);
  }

  private void add(int homes, String node) {
    for (int n = 0; n < homes; n++) {
      List<Device> devices =
          new ArrayList<>(List.of(car(), sampler.chance(0.4) ? heatPump() : shapes.tank(true)));
      if (sampler.chance(0.25)) {
        devices.add(shapes.battery(true, 0.03));
      }
      double[] fuseKw = shapes.constant(sampler.oneOf(11, 17, 17, 24));
      devices.add(new Fuse(fuseKw, fuseKw, shapes.baseLoadKw(1)));
      households.add(new Household("home-" + (households.size() + 1), List.copyOf(devices), node));
    }
  }

  private Ev car() {
    Ev car = shapes.car();
    CarBattery battery =
        sampler.chance(0.1)
            ? new CarBattery(60, sampler.between(18, 28), 15, car.maxKw(), 0.93, 0.93, 0.04)
            : null;
    return new Ev(
        car.id(), car.arrival(), car.departure(), car.energyKwh(), car.maxKw(), battery, null);
  }

  private HeatPump heatPump() {
    double[] outdoorC = shapes.outdoorC();
    double leastC = sampler.oneOf(19, 19.5, 20);
    return new HeatPump(
        "heat-pump",
        sampler.oneOf(2.5, 3, 4),
        Sampler.series(shapes.horizon(), t -> 3 + 0.08 * outdoorC[t]),
        outdoorC,
        sampler.between(0.12, 0.25),
        sampler.between(6, 14),
        leastC + 1,
        shapes.constant(leastC),
        shapes.constant(leastC + 3),
        leastC + 1);
  }
}
