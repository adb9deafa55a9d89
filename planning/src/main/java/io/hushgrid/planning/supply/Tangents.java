package io.hushgrid.planning.supply;

import java.util.HashMap;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;

/**
 * The imports, in each period, at which the quadratic cost is touched from below. They pass from
 * one model to the next.
 */
public final class Tangents {
  private final Map<Integer, NavigableSet<Double>> importsKw = new HashMap<>();

  /** Takes on another's tangents too. */
  public Tangents addAll(Tangents other) {
    other.importsKw.forEach((period, points) -> at(period).addAll(points));
    return this;
  }

  NavigableSet<Double> at(int period) {
    return importsKw.computeIfAbsent(period, unused -> new TreeSet<>());
  }

  /** Copies the few tangents on each side of an import. */
  void addNear(Tangents other, int period, double importKw, int eachSide) {
    other.at(period).headSet(importKw, true).descendingSet().stream()
        .limit(eachSide)
        .forEach(at(period)::add);
    other.at(period).tailSet(importKw, false).stream().limit(eachSide).forEach(at(period)::add);
  }
}
