package io.hushgrid.agent.fleet;

import static java.util.Objects.requireNonNull;

import io.hushgrid.agent.device.Household;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Puts households into pools by their number alone. */
public final class Pooling {
  private Pooling() {}

  /** The same households, with those that name no pool in pools of like size within each node. */
  public static List<Household> ofAtMost(int size, List<Household> households) {
    Map<String, Long> lone =
        households.stream()
            .filter(home -> home.pool().isEmpty())
            .collect(Collectors.groupingBy(Household::node, Collectors.counting()));
    Map<String, Long> dealt = new HashMap<>();
    List<Household> pooled = new ArrayList<>(households.size());
    for (Household home : households) {
      if (home.pool().isEmpty()) {
        long count = requireNonNull(lone.get(home.node()));
        long pools = (count + size - 1) / size;
        long pool = (dealt.merge(home.node(), 1L, Long::sum) - 1) * pools / count;
        // A line break keeps these apart from the names that people give.
        pooled.add(new Household(home.id(), home.devices(), home.node(), ("\n" + pool).intern()));
      } else {
        pooled.add(home);
      }
    }
    return pooled;
  }
}
