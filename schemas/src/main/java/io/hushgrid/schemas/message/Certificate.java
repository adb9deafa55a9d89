package io.hushgrid.schemas.message;

import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Protocol;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The authority's word that these agents, and no others, form one block.
 *
 * @param block The block's id, by which the certificate is revoked.
 * @param members The Ed25519 key of each agent in the block.
 * @param expiresAt Runs announced from this time on may not use it.
 * @param signature The authority's Ed25519 signature over the fields before it.
 * @param node The id of the node that the block is connected at; empty for the root.
 * @param group The group that the block is in.
 * @param placement The authority's signature over the block's id, its node and its group; empty for
 *     group 0 at the root, and for a pool, whose signature covers every field.
 * @param pool The ceilings of a pool, which is the block's only member; null for gateways.
 */
public record Certificate(
    String block,
    List<Bytes> members,
    Instant expiresAt,
    Bytes signature,
    String node,
    int group,
    Bytes placement,
    @Nullable Ceilings pool) {
  /** A block of gateways. */
  public Certificate(
      String block,
      List<Bytes> members,
      Instant expiresAt,
      Bytes signature,
      String node,
      int group,
      Bytes placement) {
    this(block, members, expiresAt, signature, node, group, placement, null);
  }

  /** A block of group 0 at the root, as release 0.1.0 certifies it. */
  public Certificate(String block, List<Bytes> members, Instant expiresAt, Bytes signature) {
    this(block, members, expiresAt, signature, "", 0, Bytes.EMPTY);
  }

  /** Whether its one member answers for many households. */
  public boolean isPool() {
    return pool != null;
  }

  /** The most households that its members answer for. */
  public int mostAgents() {
    return pool == null ? members.size() : pool.agents();
  }

  /** The certificate as a run shows it. Protocol 1 knows one group and no nodes. */
  public Certificate under(Protocol protocol) {
    return protocol.hasGroups() ? this : new Certificate(block, members, expiresAt, signature);
  }
}
