package io.hushgrid.protocol.identity;

import io.hushgrid.protocol.run.RunState;
import io.hushgrid.schemas.message.Certificate;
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
    int agents = blocks.stream().mapToInt(block -> block.members().size()).sum();
    Optional<Map.Entry<Integer, Integer>> smallest =
        placed.stream()
            .filter(block -> block.node().equals(node))
            .collect(
                Collectors.toMap(
                    Certificate::group,
                    block -> block.members().size(),
                    Integer::sum,
                    TreeMap::new))
            .entrySet()
            .stream()
            .min(Map.Entry.comparingByValue());
    if (smallest.isPresent()
        && agents < groupSize
        && smallest.get().getValue() + agents < 2L * groupSize) {
      return blocks.stream()
          .map(block -> authority.place(block, node, smallest.get().getKey()))
          .toList();
    }
    int groups = Math.max(1, Math.min(blocks.size(), agents / groupSize));
    // Group 0 is where blocks without a place are, so it is always at the root.
    int first =
        placed.stream()
            .mapToInt(block -> block.group() + 1)
            .reduce(node.isEmpty() ? 0 : 1, Math::max);
    if (first + groups > RunState.MAX_GROUPS) {
      throw new IllegalArgumentException(
          "a fleet has at most " + RunState.MAX_GROUPS + " groups; give a larger group size");
    }
    return IntStream.range(0, blocks.size())
        .mapToObj(i -> authority.place(blocks.get(i), node, first + i % groups))
        .toList();
  }
}
