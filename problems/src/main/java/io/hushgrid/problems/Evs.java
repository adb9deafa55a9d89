package io.hushgrid.problems;

import io.hushgrid.agent.device.Household;
import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.Generator;
import io.hushgrid.schemas.message.Segment;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Cars that charge overnight, one for each agent, for 96 quarter hours from noon. */
public final class Evs {
  private Evs() {}

  /** Cars under hourly prices and a price on the peak. */
  public static Instance generate(int agents, long seed, LocalDate day) {
    HomeDay shapes = new HomeDay(day, new Sampler(seed));
    double[] zero = shapes.constant(0);
    double[] unlimited = new double[zero.length];
    Arrays.fill(unlimited, Double.POSITIVE_INFINITY);
    Connection connection = new Connection(shapes.pricePerKwh(), unlimited, zero, zero, 0.3, 0);
    return new Instance(shapes.grid(agents, zero, connection, List.of()), cars(agents, shapes));
  }

  /** Cars on an island that has sun, two generators that start and stop, and no connection. */
  static Instance onAnIsland(int agents, long seed, LocalDate day) {
    HomeDay shapes = new HomeDay(day, new Sampler(seed));
    // The constant keeps a handful of cars feasible when all come late and empty.
    double size = agents + 10;
    List<Generator> generators =
        List.of(
            generator("gas", 0.8 * size, 0.15, true, 4, 2),
            generator("diesel", 1.1 * size, 0.29, false, 1, 1));
    return new Instance(
        shapes.grid(agents, shapes.pvKw(1.5 * agents), null, generators), cars(agents, shapes));
  }

  private static List<Household> cars(int agents, HomeDay shapes) {
    return IntStream.rangeClosed(1, agents)
        .mapToObj(n -> new Household("ev-" + n, List.of(shapes.car())))
        .toList();
  }

  private static Generator generator(
      String name,
      double maxKw,
      double costPerKwh,
      boolean on,
      double minUpHours,
      double minDownHours) {
    return new Generator(
        name,
        Sampler.round(0.3 * maxKw),
        List.of(
            new Segment(Sampler.round(0.75 * maxKw), costPerKwh),
            new Segment(Sampler.round(maxKw), Sampler.round(1.3 * costPerKwh))),
        Sampler.round(0.02 * maxKw),
        Sampler.round(0.07 * maxKw),
        on,
        Double.POSITIVE_INFINITY,
        minUpHours,
        minDownHours);
  }
}
