package io.hushgrid.agent.ocpp;

import io.hushgrid.agent.device.Stretch;
import io.hushgrid.agent.ocpp.ChargingSchedule.Period;
import io.hushgrid.series.BadInputException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Turns stretches of power into a station's limits. Rates are in tenths of the unit, and energy in
 * tenths times seconds.
 */
final class ChargingLimits {
  private static final double NOISE = 1e-6;
  private static final double NEGLIGIBLE_WATT_SECONDS = 0.01;

  private final List<Block> blocks = new ArrayList<>();
  private final int maxPeriods;
  private final long least;
  private final double most;
  private final double negligible;

  private record Block(long from, long to, double energy) {
    long seconds() {
      return to - from;
    }

    double rate() {
      return energy / (double) seconds();
    }
  }

  ChargingLimits(
      List<Stretch> planned, long start, long end, double maxKw, Charger charger, RateUnit unit) {
    double perWatt = unit == RateUnit.W ? 10 : 10 / charger.wattsPerAmp();
    maxPeriods = charger.maxPeriods();
    least =
        charger.phases() == 0 ? 0 : roundUp(charger.minAmps() * charger.wattsPerAmp() * perWatt);
    most = maxKw * 1000 * perWatt;
    negligible = NEGLIGIBLE_WATT_SECONDS * perWatt;
    long from = 0;
    double energy = 0;
    for (int i = 0; i < planned.size(); i++) {
      Stretch stretch = planned.get(i);
      long to = (i == planned.size() - 1 ? end : Math.floorDiv(stretch.toMs() + 999, 1000)) - start;
      energy += Math.max(0, stretch.kw()) * 1000 * perWatt * stretch.hours() * 3600;
      if (to > from) {
        add(new Block(from, to, energy));
        from = to;
        energy = 0;
      }
    }
    Block last = blocks.remove(blocks.size() - 1);
    blocks.add(new Block(last.from, last.to, last.energy + energy));
  }

  /** Equal blocks under the minimum stay apart, so that each period keeps its own energy. */
  private void add(Block block) {
    blocks.add(block);
    int before = blocks.size() - 2;
    if (before >= 0
        && Math.abs(blocks.get(before).rate() - block.rate()) < NOISE
        && (block.rate() >= least || block.energy <= negligible)) {
      merge(before);
    }
  }

  /** Averages the neighbours between which that moves the least energy, until the limits fit. */
  List<Period> fit() {
    while (true) {
      for (boolean stopEarly : List.of(true, false)) {
        List<Period> periods = render(stopEarly);
        if (periods.size() <= maxPeriods) {
          return periods;
        }
      }
      if (blocks.size() == 1) {
        throw new BadInputException(
            "this charge is a run at the station's minimum and then a stop, which takes two periods; allow two");
      }
      merge(
          IntStream.range(0, blocks.size() - 1)
              .boxed()
              .min(Comparator.comparingDouble(this::movedByMerging))
              .orElseThrow());
    }
  }

  private double movedByMerging(int first) {
    Block one = blocks.get(first);
    Block other = blocks.get(first + 1);
    return Math.abs(one.rate() - other.rate())
        / (1.0 / (double) one.seconds() + 1.0 / (double) other.seconds());
  }

  private void merge(int first) {
    Block other = blocks.remove(first + 1);
    Block one = blocks.get(first);
    blocks.set(first, new Block(one.from, other.to, one.energy + other.energy));
  }

  /**
   * Rounds each limit up, and takes what that gives too much off the next.
   *
   * @param stopEarly whether the last block may take a period to stop once the energy is in
   */
  private List<Period> render(boolean stopEarly) {
    List<Period> periods = new ArrayList<>();
    double owed = 0;
    for (int i = 0; i < blocks.size(); i++) {
      Block block = blocks.get(i);
      owed += block.energy;
      if (owed <= negligible || block.energy <= negligible || most <= 0) {
        append(periods, block.from, 0);
        continue;
      }
      long wanted = Math.max(1, roundUp(Math.min(most, owed / (double) block.seconds())));
      long limit = Math.max(least, wanted);
      double drawn = Math.min(most, (double) limit);
      boolean last = i == blocks.size() - 1;
      boolean pauseFollows = !last && blocks.get(i + 1).energy <= negligible;
      boolean shorten = wanted < least || (last ? stopEarly : pauseFollows);
      long run =
          shorten ? Math.max(1, Math.min(block.seconds(), roundUp(owed / drawn))) : block.seconds();
      // A short run after a pause goes at the block's end, where it joins the next and saves a
      // start.
      boolean late =
          !last
              && !pauseFollows
              && !periods.isEmpty()
              && periods.get(periods.size() - 1).tenths() == 0;
      append(periods, late ? block.to - run : block.from, limit);
      if (!late && run < block.seconds()) {
        append(periods, block.from + run, 0);
      }
      owed -= drawn * (double) run;
    }
    return periods;
  }

  private static void append(List<Period> periods, long second, long tenths) {
    if (periods.isEmpty() || periods.get(periods.size() - 1).tenths() != tenths) {
      periods.add(new Period(second, tenths));
    }
  }

  private static long roundUp(double value) {
    return (long) Math.ceil(value - NOISE);
  }
}
