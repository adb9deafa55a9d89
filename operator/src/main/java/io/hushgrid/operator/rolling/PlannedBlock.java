package io.hushgrid.operator.rolling;

import io.hushgrid.protocol.crypto.Hash;
import io.hushgrid.protocol.identity.PoolNames;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Certificate;
import io.hushgrid.schemas.message.EnrolledBlock;
import java.util.List;
import java.util.Set;

/**
 * A block of gateways, or a pool, that follows a plan.
 *
 * @param id Its id.
 * @param node The node that it was certified at; empty for the root.
 * @param members The gateways' keys. A pool goes by the digest of its name, since it keeps its
 *     households and its totals under a new key.
 * @param poolAgents The households that a pool gave; 0 for gateways.
 */
public record PlannedBlock(String id, String node, List<Bytes> members, int poolAgents) {
  /** A block as it was in a cohort. */
  public static PlannedBlock of(EnrolledBlock block) {
    return of(block.certificate(), block.agents());
  }

  /** A block, with the number of its households in case it is a pool. */
  public static PlannedBlock of(Certificate block, int agents) {
    return new PlannedBlock(
        block.block(), block.node(), membersOf(block), block.isPool() ? agents : 0);
  }

  static List<Bytes> membersOf(Certificate block) {
    return block.isPool()
        ? List.of(Hash.of("hushgrid/pool-name/v1").add(PoolNames.of(block.block())).finish())
        : block.members();
  }

  boolean isPool() {
    return poolAgents > 0;
  }

  int agents() {
    return isPool() ? poolAgents : members.size();
  }

  PlannedBlock without(Set<Bytes> gone) {
    return new PlannedBlock(
        id, node, members.stream().filter(member -> !gone.contains(member)).toList(), poolAgents);
  }
}
