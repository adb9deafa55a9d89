package io.hushgrid.planning.master;

import io.hushgrid.schemas.message.Cut;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/**
 * Every cut that the sums have proven. Only those that a solution breaks enter the master problem.
 */
public final class CutPool {
  private static final int MOST_AT_ONCE = 64;

  private final List<Cut> single = new ArrayList<>();
  private final List<PrefixCuts> chains = new ArrayList<>();

  /** Adds one cut. */
  public void add(Cut cut) {
    single.add(cut);
  }

  /** Adds the cuts of every prefix of an ordering. */
  public void add(PrefixCuts cuts) {
    chains.add(cuts);
  }

  /** How far a total lies beyond a cut; negative if within. */
  public static double excess(Cut cut, double[] aggregateKw) {
    double sum = -cut.bound();
    for (int t = 0; t < aggregateKw.length; t++) {
      sum += cut.normal()[t] * aggregateKw[t];
    }
    return sum;
  }

  /**
   * The cuts that a total breaks by more than the tolerance, worst first, and one for each ordering
   * at most.
   */
  List<Cut> violated(double[] aggregateKw, double toleranceKw) {
    record Breach(double excessKw, Supplier<Cut> cut) {}
    List<Breach> breaches = new ArrayList<>();
    for (Cut cut : single) {
      breaches.add(new Breach(excess(cut, aggregateKw), () -> cut));
    }
    for (PrefixCuts chain : chains) {
      double[] excess = chain.excessByPrefix(aggregateKw);
      int worst = 0;
      for (int prefix = 1; prefix < excess.length; prefix++) {
        worst = excess[prefix] > excess[worst] ? prefix : worst;
      }
      int prefix = worst;
      breaches.add(new Breach(excess[prefix], () -> chain.cut(prefix)));
    }
    Set<CutKey> seen = new HashSet<>();
    return breaches.stream()
        .filter(breach -> breach.excessKw > toleranceKw)
        .sorted(Comparator.comparingDouble(breach -> -breach.excessKw))
        .map(breach -> breach.cut.get())
        .filter(cut -> seen.add(new CutKey(cut)))
        .limit(MOST_AT_ONCE)
        .toList();
  }
}
