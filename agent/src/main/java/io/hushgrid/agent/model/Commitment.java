package io.hushgrid.agent.model;

import io.hushgrid.protocol.cohort.Waves;
import io.hushgrid.schemas.message.Wave;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * The wave in which an agent fixes its devices' patterns.
 *
 * @param wave The wave.
 * @param few Whether the cohort is too small for errors of chance to cancel.
 * @param seed The agent's secret seed for this attempt.
 * @param moves Whether it offers candidates.
 */
public record Commitment(Wave wave, boolean few, long seed, boolean moves) {
  /**
   * A wave whose preference is this multiple of its smoothing has found room for all to be early.
   */
  private static final double SETTLED_TIES = 10;

  /** The tilts of ties move a price by less than this multiple of the preference. */
  private static final double TIE_PRICE = 30;

  private static final int SAMPLES = 4;

  /** By how much patterns may miss more than the relaxed schedule does, for rounding. */
  private static final double NEGLIGIBLE = 1e-5;

  /** That of an agent that offers candidates. */
  public Commitment(Wave wave, boolean few, long seed) {
    this(wave, few, seed, true);
  }

  /** The same for another household or circuit. */
  public Commitment withSeedPlus(long offset) {
    return new Commitment(wave, few, seed + offset, moves);
  }

  /**
   * The circuit with each device in a pattern. Patterns are sampled device by device, which is
   * quick, and more cautiously while they put a target out of reach. If no sample serves, they are
   * solved for together.
   */
  Circuit apply(Circuit free) {
    Circuit relaxed =
        free.stated.undirected.isEmpty()
            ? free
            : new Circuit(
                free.home.directed(PatternProgram.directions(free, wave.at().prices())), false);
    Circuit.Solution around = relaxed.at(wave.at());
    double enough = around.missed() + NEGLIGIBLE;
    Circuit best = sample(relaxed, around, 0);
    if (best.equals(relaxed)) {
      return relaxed;
    }
    for (int count = 1; count < SAMPLES && best.leastMissed() > enough; count++) {
      best = better(best, sample(relaxed, around, count));
    }
    if (best.leastMissed() <= enough) {
      return best;
    }
    Circuit sampled = best;
    return PatternProgram.near(relaxed.home, around, wave.at().prices(), sampled.home.devices())
        .map(devices -> better(new Circuit(relaxed.home.with(devices), true), sampled))
        .orElse(sampled);
  }

  private static Circuit better(Circuit one, Circuit other) {
    return other.leastMissed() < one.leastMissed() ? other : one;
  }

  private Circuit sample(Circuit relaxed, Circuit.Solution around, int count) {
    RandomGenerator random = new SplittableRandom(seed + count);
    double caution =
        Math.max(count / (SAMPLES - 1.0), wave.attempt() == Waves.MOST_ATTEMPTS - 1 ? 1 : 0);
    double[][] kw = around.kw();
    double[] roomKw = relaxed.home.fuse().mostKw().clone();
    List<DeviceModel> devices = new ArrayList<>();
    for (DeviceModel device : relaxed.home.devices()) {
      double[] net = kw[devices.size()];
      double[] given = around.givenKw(devices.size());
      DeviceModel committed =
          device.committed(
              new DeviceModel.Relaxed(
                  IntStream.range(0, net.length).mapToDouble(t -> net[t] + given[t]).toArray(),
                  given,
                  around.valuesOf(devices.size()),
                  relaxed.home.withTariff(wave.at().prices(), relaxed.home.totalOf(kw)),
                  TIE_PRICE * wave.at().preference(),
                  roomKw,
                  wave.attempt() == 0
                      && (few || wave.at().preference() > SETTLED_TIES * wave.at().smoothing()),
                  caution,
                  random));
      double[] leastKw = committed.range().leastKw();
      Arrays.setAll(roomKw, t -> roomKw[t] - Math.max(0, leastKw[t]));
      devices.add(committed);
    }
    return devices.equals(relaxed.home.devices())
        ? relaxed
        : new Circuit(relaxed.home.with(devices), true);
  }

  @Override
  public String toString() {
    return "Commitment[hidden]";
  }
}
