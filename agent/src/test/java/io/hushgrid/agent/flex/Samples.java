package io.hushgrid.agent.flex;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Flexibility;
import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.Storage;
import io.hushgrid.agent.device.battery.Battery;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.agent.device.flexible.Flexible;
import io.hushgrid.agent.device.polyhedron.Polyhedron;
import io.hushgrid.agent.device.waterheater.WaterHeater;
import io.hushgrid.protocol.query.Direction;
import io.hushgrid.protocol.query.FixedPoint;
import io.hushgrid.protocol.query.Ordering;
import io.hushgrid.schemas.message.Horizon;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;

/**
 * Seeded devices and questions. Values come from a coarse grid, so ties and tight limits are
 * common.
 */
final class Samples {
  static final Instant START = Instant.parse("2024-05-12T00:00:00Z");

  enum Kind {
    FLEXIBLE,
    EV,
    TANK,
    BATTERY,
    LEAKY_TANK,
    LEAKY_BATTERY,
    LOSSY_BATTERY,
    POLYHEDRON
  }

  final Horizon horizon;
  final int periods;
  private final Random random;

  Samples(long seed, int mostPeriods) {
    random = new Random(seed);
    periods = 1 + random.nextInt(mostPeriods);
    horizon =
        new Horizon(
            START, Duration.ofMinutes(random.nextBoolean() ? 15 : 60), periods, ZoneOffset.UTC);
  }

  /** A device whose targets are within reach. */
  Device device(Kind kind) {
    while (true) {
      Device device = sample(kind);
      if (flexibility(device).shortfalls().isEmpty()) {
        return device;
      }
    }
  }

  Flexibility flexibility(Device... devices) {
    return new Household("home", List.of(devices)).flexibility(horizon, FixedPoint.FINEST);
  }

  private Device sample(Kind kind) {
    return switch (kind) {
      case FLEXIBLE -> flexible();
      case EV -> {
        Instant arrival =
            START.plusSeconds(random.nextLong(-3600, horizon.step().toSeconds() * periods));
        yield new Ev(
            "car",
            arrival,
            arrival.plusSeconds(random.nextLong(horizon.step().toSeconds() * periods)),
            upTo(20),
            upTo(11));
      }
      case TANK -> tank(0);
      case LEAKY_TANK -> tank(0.01 + upTo(0.3));
      case BATTERY -> new Battery("battery", upTo(5), upTo(5), 1, 1, store(0));
      case LEAKY_BATTERY -> new Battery("battery", upTo(5), upTo(5), 1, 1, store(0.01 + upTo(0.3)));
      case LOSSY_BATTERY ->
          new Battery(
              "battery", upTo(5), upTo(5), 0.95 - upTo(0.2), 1 - upTo(0.2), store(upTo(0.02)));
      case POLYHEDRON -> polyhedron();
    };
  }

  private Device flexible() {
    double[] min = series(() -> upTo(2) - 1);
    double[] max = Arrays.stream(min).map(low -> low + upTo(3)).toArray();
    double fraction = upTo(1);
    double total = fraction * Arrays.stream(min).sum() + (1 - fraction) * Arrays.stream(max).sum();
    return new Flexible("load", min, max, total * horizon.hours());
  }

  private Device tank(double loss) {
    return new WaterHeater(
        "tank", upTo(3), series(() -> random.nextInt(4) == 0 ? upTo(2) : 0), store(loss));
  }

  private Storage store(double loss) {
    double capacity = upTo(10);
    return new Storage(capacity, upTo(capacity), upTo(capacity / 2), upTo(capacity), loss);
  }

  /** Rows through or near one point, some as equations, so that its corners are degenerate. */
  private Device polyhedron() {
    double[] inside = series(() -> upTo(2));
    List<double[]> rows = new ArrayList<>();
    List<Double> bounds = new ArrayList<>();
    for (int i = random.nextInt(2 * periods); i > 0; i--) {
      double[] row = series(() -> random.nextInt(3) - 1);
      double value = Halfspace.dot(row, inside);
      boolean equation = random.nextInt(8) == 0;
      rows.add(row);
      bounds.add(equation ? value : value + upTo(1));
      if (equation) {
        rows.add(Arrays.stream(row).map(entry -> -entry).toArray());
        bounds.add(-value);
      }
    }
    return new Polyhedron(
        "process",
        rows.toArray(double[][]::new),
        bounds.stream().mapToDouble(b -> b).toArray(),
        series(() -> 0),
        series(() -> 3));
  }

  Direction direction() {
    boolean ties = random.nextBoolean();
    return Direction.along(series(() -> ties ? random.nextInt(5) - 2 : random.nextGaussian()));
  }

  Ordering ordering() {
    return Ordering.cheapestFirst(series(random::nextGaussian));
  }

  double[] shift() {
    double size = Math.pow(10, random.nextInt(-2, 2));
    return series(() -> size * random.nextGaussian());
  }

  private double upTo(double most) {
    return most * (random.nextInt(11) / 10.0);
  }

  private double[] series(DoubleSupplier value) {
    return DoubleStream.generate(value).limit(periods).toArray();
  }
}
