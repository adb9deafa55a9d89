package io.hushgrid.protocol.identity;

import io.hushgrid.protocol.run.RunState;
import io.hushgrid.schemas.message.Ceilings;
import io.hushgrid.schemas.message.Certificate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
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
    int members = blocks.stream().mapToInt(block -> block.members().size()).sum();
    long agents = blocks.stream().mapToLong(Certificate::mostAgents).sum();
    Optional<Integer> smallest = smallestWithRoom(node, members, agents);
    if (smallest.isPresent() && members < groupSize) {
      return blocks.stream().map(block -> authority.place(block, node, smallest.get())).toList();
    }
    int groups =
        agents > Ceilings.MOST_AGENTS && blocks.stream().anyMatch(Certificate::isPool)
            ? blocks.size()
            : Math.max(1, Math.min(blocks.size(), members / groupSize));
    int first = firstOfNew(groups, node);
    return IntStream.range(0, blocks.size())
        .mapToObj(i -> authority.place(blocks.get(i), node, first + i % groups))
        .toList();
  }

  /** A pool counts as one member, and its ceiling against what a group's sums can hold. */
  int groupFor(PoolRequest pool) {
    return smallestWithRoom(pool.node(), 1, pool.ceilings().agents())
        .filter(group -> !pool.ownGroup())
        .orElseGet(() -> firstOfNew(1, pool.node()));
  }

  private Optional<Integer> smallestWithRoom(String node, int members, long agents) {
    Map<Integer, Integer> sizes = new TreeMap<>();
    Map<Integer, Long> ceilings = new TreeMap<>();
    for (Certificate block : placed) {
      if (block.node().equals(node)) {
        sizes.merge(block.group(), block.members().size(), Integer::sum);
        ceilings.merge(block.group(), (long) block.mostAgents(), Long::sum);
      }
    }
    return sizes.entrySet().stream()
        .filter(
            group ->
                group.getValue() + members < 2L * groupSize
                    && ceilings.getOrDefault(group.getKey(), 0L) + agents <= Ceilings.MOST_AGENTS)
        .min(Map.Entry.comparingByValue())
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
