package io.hushgrid.problems;

import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.flexible.Flexible;
import io.hushgrid.schemas.message.Generator;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.Segment;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;

/** The random microgrid of the paper: PV, one generator with a start cost, and flexible agents. */
public final class Microgrid {
  private Microgrid() {}

  /** An instance of 24 hours, whose supply scales with the number of agents. */
  public static Instance generate(int agents, long seed, LocalDate day) {
    Sampler sampler = new Sampler(seed);
    Horizon horizon =
        new Horizon(
            day.atStartOfDay(ZoneOffset.UTC).toInstant(), Duration.ofHours(1), 24, ZoneOffset.UTC);
    double scale = agents / 20.0;
    // The paper counts hours from 1, and has sun from its 6th to its 20th.
    double[] pvKw =
        Sampler.series(
            horizon,
            t ->
                t < 5 || t > 19
                    ? 0
                    : scale
                        * (50 * (1 - StrictMath.cos((t - 5) * 2 * Math.PI / 16))
                            + sampler.between(0, 10)));
    List<Segment> segments =
        List.of(
            new Segment(Sampler.round(70 * scale), 0.2),
            new Segment(Sampler.round(100 * scale), 0.4),
            new Segment(Sampler.round(300 * scale), 0.5));
    // The paper charges no start in the first hour, which is to be on already.
    Generator generator =
        new Generator(
            "generator",
            Sampler.round(50 * scale),
            segments,
            4,
            15,
            true,
            Double.POSITIVE_INFINITY,
            0,
            0);
    List<Household> households = new ArrayList<>();
    for (int n = 1; n <= agents; n++) {
      double[] minKw = Sampler.series(horizon, t -> sampler.between(0, 10));
      double[] maxKw = Sampler.series(horizon, t -> minKw[t] + sampler.between(0, 5));
      double energyKwh =
          sampler.between(DoubleStream.of(minKw).sum(), DoubleStream.of(maxKw).sum());
      households.add(
          new Household("agent-" + n, List.of(new Flexible("1", minKw, maxKw, energyKwh))));
    }
    return new Instance(
        new Grid(horizon, new double[24], pvKw, new double[24], null, List.of(generator)),
        households);
  }
}
