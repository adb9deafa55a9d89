package io.hushgrid.planning.master;

import io.hushgrid.planning.supply.Scale;
import io.hushgrid.schemas.message.Cut;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Every cut that the sums have proven. Only those that a solution breaks enter the master problem.
 */
public final class CutPool {
  private static final int MOST_AT_ONCE = 64;

  private final Map<Integer, OfNode> byNode = new HashMap<>();

  private record OfNode(List<Cut> single, List<PrefixCuts> chains, List<WindowCuts> windows) {}

  /** Adds one cut. */
  public void add(Cut cut) {
    of(cut.node()).single.add(cut);
  }

  /** Adds the cuts of every prefix of an ordering. */
  public void add(PrefixCuts cuts) {
    of(cuts.node()).chains.add(cuts);
  }

  /** Adds the cuts of every stretch of periods. */
  public void add(WindowCuts cuts) {
    of(cuts.node()).windows.add(cuts);
  }

  private OfNode of(int node) {
    return byNode.computeIfAbsent(
        node, unused -> new OfNode(new ArrayList<>(), new ArrayList<>(), new ArrayList<>()));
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
   * The cuts that a node's total and own cost break by more than the solver's tolerance, worst
   * first, and one for each ordering at most.
   *
   * @param fullKw the total with what cars go without, of which the orderings speak
   */
  List<CutKey> violated(
      int node, double[] aggregateKw, double[] fullKw, double ownCost, Scale scale) {
    record Breach(double excessKw, Supplier<Cut> cut) {}
    double toleranceKw = Master.BREACH * scale.kw();
    List<Breach> breaches = new ArrayList<>();
    Stream.concat(
            of(node).single.stream(),
            of(node).windows.stream().flatMap(windows -> windows.worstFor(aggregateKw).stream()))
        .forEach(
            cut ->
                breaches.add(
                    new Breach(
                        (excess(cut, aggregateKw) - cut.costWeight() * ownCost)
                            * (cut.costWeight() == 0 ? 1 : scale.kw() / scale.money()),
                        () -> cut)));
    for (PrefixCuts chain : of(node).chains) {
      double[] excess = chain.excessByPrefix(fullKw);
      int worst = 0;
      for (int prefix = 1; prefix < excess.length; prefix++) {
        worst = excess[prefix] > excess[worst] ? prefix : worst;
      }
      int prefix = worst;
      breaches.add(new Breach(excess[prefix], () -> chain.cut(prefix)));
    }
    return breaches.stream()
        .filter(breach -> breach.excessKw > toleranceKw)
        .sorted(Comparator.comparingDouble(breach -> -breach.excessKw))
        .map(breach -> new CutKey(breach.cut.get()))
        .distinct()
        .limit(MOST_AT_ONCE)
        .toList();
  }
}
