package io.hushgrid.protocol.identity;

import io.hushgrid.protocol.crypto.Hash;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Certificate;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;

/**
 * The directory that the authority publishes and every party mounts. It holds no secret. Each call
 * reads its file afresh, and throws {@link KeyFileException} if that is unusable.
 *
 * @param directory Where the files are.
 * @param requireFresh Whether the party starts no run once the revocation list has expired.
 */
public record PublicKeys(Path directory, boolean requireFresh) {
  /** A directory whose revocation list is used even once it has expired. */
  public PublicKeys(Path directory) {
    this(directory, false);
  }

  /** A party's public key, from {@code operator.pub} or the like. */
  public Bytes of(Party party) {
    return KeyFiles.readPublicKey(directory.resolve(party.label() + KeyFiles.PUBLIC_SUFFIX), party);
  }

  /** The revocation list. It must be there, or removing it would bring revoked blocks back. */
  public Revocations revocations() {
    return Revocations.read(directory.resolve(Revocations.FILE), of(Party.AUTHORITY));
  }

  /** The authority and what it has revoked. */
  public Trust trust() {
    return trust(of(Party.AUTHORITY), revocations());
  }

  /**
   * As {@link #trust()}, for a service with a data directory. It notes the list's serial there, and
   * refuses a list older than one that it has seen.
   */
  public Trust trust(Path dataDirectory) {
    Bytes authority = of(Party.AUTHORITY);
    Revocations list = revocations();
    Path note = dataDirectory.resolve("revocations-" + Hash.fingerprint(authority) + ".serial");
    long seen =
        Files.exists(note) ? FieldFile.read(note, "serial").one("serial", Long::parseLong) : 0;
    if (list.serial() < seen) {
      throw new KeyFileException(
          directory.resolve(Revocations.FILE),
          "this list has serial "
              + list.serial()
              + ", and "
              + seen
              + " was seen before; get the authority's latest");
    }
    if (list.serial() > seen) {
      FieldFile.replace(note, "serial", 1, List.of("serial " + list.serial()));
    }
    return trust(authority, list);
  }

  private Trust trust(Bytes authority, Revocations list) {
    return new Trust(
        authority,
        list.blocks(),
        requireFresh && list.expiresAt() != null ? list.expiresAt() : Instant.MAX);
  }

  /** The roster's blocks; none in a directory that lacks it, as a host's may. */
  public List<Certificate> knownBlocks() {
    return Files.exists(directory.resolve(Roster.FILE)) ? roster().certificates() : List.of();
  }

  /** The roster, which must be this authority's. */
  public Roster roster() {
    Path file = directory.resolve(Roster.FILE);
    Roster roster = Roster.read(file);
    if (!roster.authority().equals(of(Party.AUTHORITY))) {
      throw new KeyFileException(file, "this roster is another authority's");
    }
    return roster;
  }

  /** How many gateways and pools could enrol in a run announced at this time. */
  public int fleetSize(Instant at) {
    return roster().fleetSize(revocations(), at);
  }
}
