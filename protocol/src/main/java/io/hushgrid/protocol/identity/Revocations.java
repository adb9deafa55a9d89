package io.hushgrid.protocol.identity;

import io.hushgrid.protocol.crypto.Hash;
import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.schemas.Bytes;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What an authority has withdrawn. Its file is signed.
 *
 * @param serial Grows with every list that the authority signs, so an old list can be told apart.
 * @param blocks The ids of all blocks that were ever revoked.
 * @param agents The keys that it will never certify again.
 */
public record Revocations(long serial, Set<String> blocks, Set<Bytes> agents) {
  /** The file's name in a public directory. */
  public static final String FILE = "revocations";

  /** An authority's first list. */
  public static final Revocations NONE = new Revocations(0, Set.of(), Set.of());

  /** Copies the sets. */
  public Revocations {
    blocks = Set.copyOf(blocks);
    agents = Set.copyOf(agents);
  }

  /** Reads a list that this authority must have signed. */
  public static Revocations read(Path file, Bytes authority) {
    FieldFile fields = FieldFile.read(file, FILE);
    Revocations list =
        new Revocations(
            fields.one("serial", Long::parseLong),
            Set.copyOf(fields.all("block")),
            Set.copyOf(fields.each("agent", FieldFile::key)));
    if (!SigningKey.verifies(authority, list.digest(), fields.one("signature", Bytes::fromHex))) {
      throw new KeyFileException(
          file, "the authority " + Hash.fingerprint(authority) + " did not sign this list");
    }
    return list;
  }

  /** Signs the list and writes it, in place of any that is there. */
  public void write(Path file, SigningKey authority) {
    FieldFile.replace(
        file,
        FILE,
        Stream.concat(
                Stream.of("serial " + serial, "signature " + authority.sign(digest()).hex()),
                lines())
            .toList());
  }

  /** The next list, which adds these blocks. */
  public Revocations plus(Collection<String> revoked) {
    return plus(revoked, Set.of());
  }

  Revocations plus(Collection<String> revoked, Collection<Bytes> barred) {
    return new Revocations(
        serial + 1,
        Stream.concat(blocks.stream(), revoked.stream()).collect(Collectors.toSet()),
        Stream.concat(agents.stream(), barred.stream()).collect(Collectors.toSet()));
  }

  private Stream<String> lines() {
    return Stream.concat(
        blocks.stream().sorted().map(block -> "block " + block),
        agents.stream().sorted().map(agent -> "agent " + agent.hex()));
  }

  private Bytes digest() {
    Hash hash = Hash.of("hushgrid/revocations/v1").add(serial);
    lines().forEach(hash::add);
    return hash.finish();
  }
}
