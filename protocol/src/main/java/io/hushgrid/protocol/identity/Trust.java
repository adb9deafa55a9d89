package io.hushgrid.protocol.identity;

import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.crypto.Hash;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Certificate;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/**
 * The authority that a party believes, and the blocks that it knows to be revoked. Safe to share
 * between threads.
 */
public final class Trust {
  private final Bytes authority;
  private final Set<String> revokedBlocks;
  private final Instant usableUntil;
  private final List<Certificate> roster;

  // Only true certificates get in, so the authority bounds its size.
  private final Set<Bytes> verified = ConcurrentHashMap.newKeySet();

  /** Believes one authority, except about the given blocks. */
  public Trust(Bytes authority, Set<String> revokedBlocks) {
    this(authority, revokedBlocks, Instant.MAX);
  }

  /** The same, for a party that starts no run once its revocation list has expired. */
  public Trust(Bytes authority, Set<String> revokedBlocks, Instant usableUntil) {
    this(authority, revokedBlocks, usableUntil, List.of());
  }

  private Trust(
      Bytes authority, Set<String> revokedBlocks, Instant usableUntil, List<Certificate> roster) {
    this.roster = roster;
    this.usableUntil = usableUntil;
    this.authority = authority;
    this.revokedBlocks = Set.copyOf(revokedBlocks);
  }

  /** The same, for a party that also knows which blocks the authority has certified. */
  public Trust knowing(List<Certificate> blocks) {
    return new Trust(authority, revokedBlocks, usableUntil, List.copyOf(blocks));
  }

  /** The blocks that it knows of, and that are neither revoked nor expired at this time. */
  public Stream<Certificate> holding(Instant at) {
    return roster.stream()
        .filter(block -> at.isBefore(block.expiresAt()) && !revokedBlocks.contains(block.block()));
  }

  /** Whether it knows a block to be revoked. */
  public boolean isRevoked(String block) {
    return revokedBlocks.contains(block);
  }

  /** Whether the party must start no run now, for want of a fresh revocation list. */
  public boolean isStale(Instant now) {
    return !now.isBefore(usableUntil);
  }

  /** The authority's public key. */
  public Bytes authority() {
    return authority;
  }

  /**
   * Checks that a certificate holds at the given time. Its signature is verified once per process.
   *
   * @throws Rejection if it does not
   */
  public void check(Certificate certificate, Instant at) {
    int size = certificate.members().size();
    Rejection.require(
        certificate.isPool() ? size == 1 : size >= 2 && size <= Authority.MAX_BLOCK_MEMBERS,
        Reason.UNCERTIFIED,
        "no block has that many members");
    Bytes signed =
        Hash.of("hushgrid/verified")
            .add(Authority.digest(certificate))
            .add(certificate.signature())
            .add(certificate.node())
            .add(certificate.group())
            .add(certificate.placement())
            .finish();
    if (!verified.contains(signed)) {
      Rejection.require(
          Authority.hasSigned(authority, certificate),
          Reason.UNCERTIFIED,
          "the authority did not sign this block");
      verified.add(signed);
    }
    Rejection.require(
        !revokedBlocks.contains(certificate.block()),
        Reason.REVOKED,
        "block " + certificate.block());
    Rejection.require(
        at.isBefore(certificate.expiresAt()),
        Reason.CERTIFICATE_EXPIRED,
        "block " + certificate.block());
  }
}
