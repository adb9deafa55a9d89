package io.hushgrid.protocol.identity;

import static java.util.Objects.requireNonNull;

import io.hushgrid.protocol.cohort.Cohort;
import io.hushgrid.protocol.crypto.Hash;
import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Ceilings;
import io.hushgrid.schemas.message.Certificate;
import java.security.SecureRandom;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Deals agents into blocks at random and certifies each block. It sees public keys alone. */
public final class Authority {
  /** The usual size of a block. A block's sum is the least that any operator can isolate. */
  public static final int DEFAULT_BLOCK_SIZE = 10;

  /** The usual size of a group. A node with fewer than twice as many agents is one group. */
  public static final int DEFAULT_GROUP_SIZE = 500;

  /** The most members that a certificate may list. */
  public static final int MAX_BLOCK_MEMBERS = 1000;

  private final SigningKey key;

  /** An authority with this key. */
  public Authority(SigningKey key) {
    this.key = key;
  }

  /** The key that certificates are checked against. */
  public Bytes publicKey() {
    return key.publicKey();
  }

  /** Deals agents into blocks of at least the given size, or into one block if they are fewer. */
  public List<Certificate> deal(
      List<Bytes> agents, int blockSize, Instant expiresAt, SecureRandom random) {
    if (blockSize < 2 || blockSize > MAX_BLOCK_MEMBERS / 2) {
      throw new IllegalArgumentException(
          "a block size is 2 to " + MAX_BLOCK_MEMBERS / 2 + ", not " + blockSize);
    }
    if (agents.size() < 2 || Set.copyOf(agents).size() < agents.size()) {
      throw new IllegalArgumentException("a deal needs at least two agents, each with its own key");
    }
    List<Bytes> shuffled = new ArrayList<>(agents);
    Collections.shuffle(shuffled, random);
    long size = shuffled.size();
    long blocks = Math.max(1, size / blockSize);
    List<Certificate> certificates = new ArrayList<>();
    for (long block = 0; block < blocks; block++) {
      List<Bytes> members =
          List.copyOf(
              shuffled.subList((int) (block * size / blocks), (int) ((block + 1) * size / blocks)));
      String id = HexFormat.of().toHexDigits(random.nextLong());
      certificates.add(
          new Certificate(id, members, expiresAt, key.sign(digest(id, members, expiresAt))));
    }
    return certificates;
  }

  /**
   * Makes keys for agents that live in the authority's own process, as in a demonstration, and
   * deals them.
   */
  public List<Credentials> issue(
      int agents, int blockSize, Instant expiresAt, SecureRandom random) {
    return issue(Collections.nCopies(agents, ""), blockSize, Cohort.MAX_SIZE, expiresAt, random);
  }

  /** The same, for agents at these nodes, in groups of about the given size. */
  public List<Credentials> issue(
      List<String> nodes, int blockSize, int groupSize, Instant expiresAt, SecureRandom random) {
    List<SigningKey> keys =
        Stream.generate(() -> SigningKey.generate(random)).limit(nodes.size()).toList();
    Map<String, List<Bytes>> byNode = new TreeMap<>();
    IntStream.range(0, keys.size())
        .forEach(
            n ->
                byNode
                    .computeIfAbsent(nodes.get(n), node -> new ArrayList<>())
                    .add(keys.get(n).publicKey()));
    List<Certificate> blocks = new ArrayList<>();
    byNode.forEach(
        (node, agents) ->
            blocks.addAll(
                new Grouping(this, blocks, groupSize)
                    .place(deal(agents, blockSize, expiresAt, random), node)));
    Map<Bytes, Certificate> blockOf = new Roster(publicKey(), blocks).byMember();
    return keys.stream()
        .map(agent -> new Credentials(agent, requireNonNull(blockOf.get(agent.publicKey()))))
        .toList();
  }

  /**
   * Certifies a pool, in a group of its node that has room for it.
   *
   * @param placed the blocks that are certified already
   * @param groupSize about how many members are in a group
   */
  public Certificate certifyPool(
      PoolRequest pool, List<Certificate> placed, int groupSize, Instant expiresAt) {
    int group = new Grouping(this, placed, groupSize).groupFor(pool);
    return signPool(
        new Certificate(
            pool.id(),
            List.of(pool.key()),
            expiresAt,
            Bytes.EMPTY,
            pool.node(),
            group,
            Bytes.EMPTY,
            pool.ceilings()),
        expiresAt,
        pool.node(),
        group);
  }

  /** The same pool, in the same group, with other ceilings and another expiry. */
  Certificate withCeilings(Certificate pool, Ceilings ceilings, Instant expiresAt) {
    return certifyAgain(
        new Certificate(
            pool.block(),
            pool.members(),
            expiresAt,
            Bytes.EMPTY,
            pool.node(),
            pool.group(),
            Bytes.EMPTY,
            ceilings),
        expiresAt);
  }

  private Certificate signPool(Certificate pool, Instant expiresAt, String node, int group) {
    Function<Bytes, Certificate> signedWith =
        signature ->
            new Certificate(
                pool.block(),
                pool.members(),
                expiresAt,
                signature,
                node,
                group,
                Bytes.EMPTY,
                pool.pool());
    return signedWith.apply(key.sign(digest(signedWith.apply(Bytes.EMPTY))));
  }

  /** The same block, signed by this authority until the given time. */
  Certificate certifyAgain(Certificate block, Instant expiresAt) {
    if (block.isPool()) {
      return signPool(block, expiresAt, block.node(), block.group());
    }
    return place(
        new Certificate(
            block.block(),
            block.members(),
            expiresAt,
            key.sign(digest(block.block(), block.members(), expiresAt))),
        block.node(),
        block.group());
  }

  /**
   * The same block at a node and in a group. That has a signature of its own, so that the rest
   * still serves under protocol 1.
   */
  Certificate place(Certificate block, String node, int group) {
    if (block.isPool()) {
      return signPool(block, block.expiresAt(), node, group);
    }
    return new Certificate(
        block.block(),
        block.members(),
        block.expiresAt(),
        block.signature(),
        node,
        group,
        node.isEmpty() && group == 0
            ? Bytes.EMPTY
            : key.sign(placement(block.block(), node, group)));
  }

  /** Whether an authority signed a block and its place. */
  static boolean hasSigned(Bytes authority, Certificate block) {
    boolean unplaced =
        (block.isPool() || (block.node().isEmpty() && block.group() == 0))
            && block.placement().length() == 0;
    return SigningKey.verifies(authority, digest(block), block.signature())
        && (unplaced
            || SigningKey.verifies(
                authority,
                placement(block.block(), block.node(), block.group()),
                block.placement()));
  }

  private static Bytes placement(String block, String node, int group) {
    return Hash.of("hushgrid/placement/v2").add(block).add(node).add(group).finish();
  }

  /** What a certificate's signature covers. */
  static Bytes digest(Certificate block) {
    Bytes members = digest(block.block(), block.members(), block.expiresAt());
    Ceilings pool = block.pool();
    return pool == null
        ? members
        : Hash.of("hushgrid/pool/v3")
            .add(members)
            .add(block.node())
            .add(block.group())
            .add(pool.agents())
            .add(Double.doubleToLongBits(pool.kw()))
            .finish();
  }

  static Bytes digest(String block, List<Bytes> members, Instant expiresAt) {
    Hash hash = Hash.of("hushgrid/certificate/v1").add(block).add(expiresAt.toEpochMilli());
    members.forEach(hash::add);
    return hash.finish();
  }
}
