package io.hushgrid.problems;

import io.hushgrid.agent.device.Household;
import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.Grid;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Cars that charge overnight, under hourly prices and a price on the peak. */
public final class Evs {
  private Evs() {}

  /** An instance of 96 quarter hours from noon, with one car for each agent. */
  public static Instance generate(int agents, long seed, LocalDate day) {
    HomeDay shapes = new HomeDay(day, new Sampler(seed));
    double[] zero = shapes.constant(0);
    double[] unlimited = new double[zero.length];
    Arrays.fill(unlimited, Double.POSITIVE_INFINITY);
    Connection connection = new Connection(shapes.pricePerKwh(), unlimited, zero, zero, 0.3, 0);
    return new Instance(
        new Grid(shapes.horizon(), shapes.baseLoadKw(agents), zero, zero, connection, List.of()),
        IntStream.rangeClosed(1, agents)
            .mapToObj(n -> new Household("ev-" + n, List.of(shapes.car())))
            .toList());
  }
}
