package io.hushgrid.protocol.identity;

import io.hushgrid.protocol.cohort.Headcount;
import io.hushgrid.protocol.run.RunState;
import io.hushgrid.schemas.message.Certificate;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Puts blocks into the groups of their node. A block that has a group keeps it, since an operator
 * could subtract a group's sums before and after.
 */
final class Grouping {
  private final Authority authority;
  private final List<Certificate> placed;
  private final int groupSize;

  Grouping(Authority authority, List<Certificate> placed, int groupSize) {
    if (groupSize < 2) {
      throw new IllegalArgumentException("a group size is 2 or more, not " + groupSize);
    }
    this.authority = authority;
    this.placed = placed;
    this.groupSize = groupSize;
  }

  /**
   * Blocks that are enough for groups of their own get those. Fewer join the node's smallest group,
   * until that would be twice the size.
   */
  List<Certificate> place(List<Certificate> blocks, String node) {
    Headcount size =
        blocks.stream()
            .map(block -> Headcount.of(block, 0))
            .reduce(Headcount.NONE, Headcount::plus);
    int members = size.members();
    Optional<Integer> smallest = smallestWithRoom(node, size);
    if (smallest.isPresent() && members < groupSize) {
      return blocks.stream().map(block -> authority.place(block, node, smallest.get())).toList();
    }
    int groups =
        !size.fitsOneSum() && blocks.stream().anyMatch(Certificate::isPool)
            ? blocks.size()
            : Math.max(1, Math.min(blocks.size(), members / groupSize));
    int first = firstOfNew(groups, node);
    return IntStream.range(0, blocks.size())
        .mapToObj(i -> authority.place(blocks.get(i), node, first + i % groups))
        .toList();
  }

  /** A pool counts as one member, and its ceilings against what a group's sums can hold. */
  int groupFor(PoolRequest pool) {
    return smallestWithRoom(pool.node(), Headcount.ofPool(pool.ceilings(), 0))
        .filter(group -> !pool.ownGroup())
        .orElseGet(() -> firstOfNew(1, pool.node()));
  }

  private Optional<Integer> smallestWithRoom(String node, Headcount joining) {
    return placed.stream()
        .filter(block -> block.node().equals(node))
        .collect(
            Collectors.toMap(
                Certificate::group, block -> Headcount.of(block, 0), Headcount::plus, TreeMap::new))
        .entrySet()
        .stream()
        .filter(
            group ->
                group.getValue().members() + joining.members() < 2L * groupSize
                    && group.getValue().plus(joining).fitsOneSum())
        .min(Comparator.comparingInt(group -> group.getValue().members()))
        .map(Map.Entry::getKey);
  }

  private int firstOfNew(int groups, String node) {
    // Group 0 is where blocks without a place are, so it is always at the root.
    int first =
        placed.stream()
            .mapToInt(block -> block.group() + 1)
            .reduce(node.isEmpty() ? 0 : 1, Math::max);
    if (first + groups > RunState.MAX_GROUPS) {
      throw new IllegalArgumentException(
          "a fleet has at most " + RunState.MAX_GROUPS + " groups; give a larger group size");
    }
    return first;
  }
}
