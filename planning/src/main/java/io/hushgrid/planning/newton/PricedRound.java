package io.hushgrid.planning.newton;

import static java.util.Objects.requireNonNull;

import io.hushgrid.schemas.message.Cut;
import io.hushgrid.schemas.message.PricePoint;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * One round's answers to prices.
 *
 * @param number The round.
 * @param byNode The total of each node that has agents.
 * @param warmStart Whether it came with the survey, at prices from another search.
 */
record PricedRound(int number, Map<Integer, PricedTotal> byNode, boolean warmStart) {
  /** The cut of each node. */
  List<Cut> cuts() {
    return byNode.keySet().stream().map(node -> at(node).cut(number, node)).toList();
  }

  PricedTotal at(int node) {
    return requireNonNull(byNode.get(node));
  }

  /** One node's prices, for what all have in common. */
  PricePoint terms() {
    return byNode.values().iterator().next().at();
  }

  double smoothing() {
    return terms().smoothing();
  }

  Map<Integer, PricePoint> prices() {
    Map<Integer, PricePoint> prices = new TreeMap<>();
    byNode.forEach((node, total) -> prices.put(node, total.at()));
    return prices;
  }

  double steepestPrice() {
    return byNode.values().stream()
        .flatMapToDouble(total -> Arrays.stream(total.at().prices()))
        .map(Math::abs)
        .max()
        .orElseThrow();
  }
}
