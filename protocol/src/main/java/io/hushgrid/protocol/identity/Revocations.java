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
 * The blocks that an authority has withdrawn. Its file is signed.
 *
 * @param serial Grows with every list that the authority signs, so an old list can be told apart.
 * @param blocks The ids of all blocks that were ever revoked.
 */
public record Revocations(long serial, Set<String> blocks) {
  /** The file's name in a public directory. */
  public static final String FILE = "revocations";

  /** An authority's first list. */
  public static final Revocations NONE = new Revocations(0, Set.of());

  /** Copies the set. */
  public Revocations {
    blocks = Set.copyOf(blocks);
  }

  /** Reads a list that this authority must have signed. */
  public static Revocations read(Path file, Bytes authority) {
    FieldFile fields = FieldFile.read(file, FILE);
    Revocations list =
        new Revocations(fields.one("serial", Long::parseLong), Set.copyOf(fields.all("block")));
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
                blocks.stream().sorted().map(block -> "block " + block))
            .toList());
  }

  /** The next list, which adds these blocks. */
  public Revocations plus(Collection<String> revoked) {
    return new Revocations(
        serial + 1, Stream.concat(blocks.stream(), revoked.stream()).collect(Collectors.toSet()));
  }

  private Bytes digest() {
    Hash hash = Hash.of("hushgrid/revocations/v1").add(serial);
    blocks.stream().sorted().forEach(hash::add);
    return hash.finish();
  }
}
