package io.hushgrid.agent.priced;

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
 * @param seed The agent's secret seed for this draw.
 */
public record Commitment(Wave wave, boolean few, long seed) {
  private static final int ATTEMPTS = 4;

  /**
   * The circuit with each device in a pattern. Patterns are drawn again, more cautiously, while
   * they put a target out of reach.
   */
  Circuit apply(Circuit relaxed, double hours) {
    Circuit.Solution around = relaxed.at(wave.at());
    Circuit best = draw(relaxed, around, 0, hours);
    for (int attempt = 1; attempt < ATTEMPTS && best.gaveWay > relaxed.gaveWay + 1e-5; attempt++) {
      Circuit next = draw(relaxed, around, attempt, hours);
      best = next.gaveWay < best.gaveWay ? next : best;
    }
    return best;
  }

  private Circuit draw(Circuit relaxed, Circuit.Solution around, int attempt, double hours) {
    RandomGenerator random = new SplittableRandom(seed + attempt);
    double caution =
        Math.max(attempt / (ATTEMPTS - 1.0), wave.draw() == Waves.MOST_DRAWS - 1 ? 1 : 0);
    double[][] kw = around.kw();
    double[] roomKw = relaxed.fuse.mostKw().clone();
    List<DeviceModel> devices = new ArrayList<>();
    for (DeviceModel device : relaxed.devices) {
      double[] net = kw[devices.size()];
      double[] given = around.givenKw(devices.size());
      DeviceModel committed =
          device.committed(
              new DeviceModel.Relaxed(
                  IntStream.range(0, net.length).mapToDouble(t -> net[t] + given[t]).toArray(),
                  given,
                  around.valuesOf(devices.size()),
                  wave.at().prices(),
                  roomKw,
                  few && wave.draw() == 0,
                  caution,
                  random));
      Arrays.setAll(roomKw, t -> roomKw[t] - Math.max(0, committed.minKw()[t]));
      devices.add(committed);
    }
    return devices.equals(relaxed.devices)
        ? relaxed
        : new Circuit(devices, relaxed.fuse, hours, true);
  }

  @Override
  public String toString() {
    return "Commitment[hidden]";
  }
}
