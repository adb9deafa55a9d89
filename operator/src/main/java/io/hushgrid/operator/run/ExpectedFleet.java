package io.hushgrid.operator.run;

import io.hushgrid.schemas.message.Announcement;
import io.hushgrid.schemas.message.Certificate;
import io.hushgrid.schemas.message.ExpectedPool;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.StandingLoad;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Whom a run expects: the blocks that are certified, and those that still follow a plan.
 *
 * @param blocks Empty if that is not known. Enrolment then lasts until its deadline.
 * @param standing What each node of a grid draws by its last plans.
 */
public record ExpectedFleet(
    List<ExpectedFleet.Block> blocks, Function<Grid, List<StandingLoad>> standing) {
  /**
   * A block of gateways, or a pool.
   *
   * @param id Its id.
   * @param node The id of the node that it is certified at; empty for the root.
   * @param pool Whether it is a pool.
   * @param agents Its gateways, or the last number of households that a pool gave.
   * @param certified False if its certificate is revoked or has expired.
   */
  public record Block(String id, String node, boolean pool, int agents, boolean certified) {
    int members() {
      return pool ? 1 : agents;
    }
  }

  /** These blocks, none of which has had a plan. */
  public static ExpectedFleet of(Collection<Certificate> certified) {
    return new ExpectedFleet(
        certified.stream()
            .map(
                block ->
                    new Block(
                        block.block(),
                        block.node(),
                        block.isPool(),
                        block.isPool() ? 0 : block.members().size(),
                        true))
            .toList(),
        grid -> List.of());
  }

  boolean hasCertifiedPool() {
    return blocks.stream().anyMatch(block -> block.pool && block.certified);
  }

  int gateways() {
    return blocks.stream().filter(block -> !block.pool).mapToInt(Block::agents).sum();
  }

  int[] gatewaysByNode(Grid grid) {
    Map<String, Integer> sizes =
        blocks.stream()
            .filter(block -> !block.pool)
            .collect(Collectors.toMap(Block::node, Block::agents, Integer::sum));
    return grid.network().stream().mapToInt(node -> sizes.getOrDefault(node.id(), 0)).toArray();
  }

  /** A pool at a node that the grid lacks counts at the root, as a gateway does. */
  Announcement.Expected announced(Grid grid) {
    return new Announcement.Expected(
        blocks.stream().filter(Block::certified).mapToInt(Block::members).sum(),
        blocks.stream()
            .filter(Block::pool)
            .map(
                pool ->
                    new ExpectedPool(pool.id, Math.max(0, grid.nodeNumber(pool.node)), pool.agents))
            .toList(),
        standing.apply(grid));
  }
}
