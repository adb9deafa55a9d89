package io.hushgrid.problems;

import io.hushgrid.schemas.message.Horizon;
import java.time.Duration;
import java.time.Instant;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Seeded random numbers and series, rounded so that a written file holds exactly the same problem.
 */
public final class Sampler {
  // Its algorithm is specified, so a seed means the same on every JDK. Near seeds are spread apart,
  // as its first numbers would otherwise be near too.
  private final Random random;

  /** The numbers of one seed. */
  public Sampler(long seed) {
    random = new Random(seed * 0x9E3779B97F4A7C15L);
  }

  /** Any number in a range, with the same chance. */
  public double between(double least, double most) {
    return round(least + (most - least) * random.nextDouble());
  }

  /** A whole number, either end included. */
  public int whole(int least, int most) {
    return least + random.nextInt(most - least + 1);
  }

  /** One of some values, with the same chance. */
  public double oneOf(double... values) {
    return values[random.nextInt(values.length)];
  }

  /** True with some probability. */
  public boolean chance(double probability) {
    return random.nextDouble() < probability;
  }

  /** A whole minute between two times of day, in hours since the horizon's start. */
  Instant time(Horizon horizon, double fromHours, double toHours) {
    return horizon.start().plus(Duration.ofMinutes(Math.round(60 * between(fromHours, toHours))));
  }

  /** To four decimals. */
  public static double round(double value) {
    return Math.round(value * 1e4) / 1e4;
  }

  /** A rounded value for each period. */
  public static double[] series(Horizon horizon, IntToDoubleFunction value) {
    return IntStream.range(0, horizon.periods())
        .mapToDouble(t -> round(value.applyAsDouble(t)))
        .toArray();
  }
}
