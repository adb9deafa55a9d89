package io.hushgrid.protocol.identity;

import io.hushgrid.protocol.crypto.Hash;
import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.schemas.Bytes;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Collection;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What an authority has withdrawn. Its file is signed.
 *
 * @param serial Grows with every list that the authority signs, so an old list can be told apart.
 * @param blocks The ids of all blocks that were ever revoked.
 * @param agents The keys that it will never certify again.
 * @param format The version of its file. Release 0.1.0 reads version 1 alone.
 * @param expiresAt When a later list is due; null for never, as always in version 1.
 */
public record Revocations(
    long serial, Set<String> blocks, Set<Bytes> agents, int format, @Nullable Instant expiresAt) {
  /** The file's name in a public directory. */
  public static final String FILE = "revocations";

  /** The version of the file that a new authority writes. */
  public static final int LATEST_FORMAT = 2;

  /** An authority's first list. */
  public static final Revocations NONE =
      new Revocations(0, Set.of(), Set.of(), LATEST_FORMAT, null);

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
            Set.copyOf(fields.each("agent", FieldFile::key)),
            fields.version(),
            fields.version() == 1
                ? null
                : fields
                    .one(
                        "expires",
                        text ->
                            text.equals("never")
                                ? Optional.<Instant>empty()
                                : Optional.of(Instant.parse(text)))
                    .orElse(null));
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
        format,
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
        Stream.concat(agents.stream(), barred.stream()).collect(Collectors.toSet()),
        format,
        expiresAt);
  }

  /** The next list, in the latest format and with another expiry. */
  Revocations until(@Nullable Instant expiry) {
    return new Revocations(serial + 1, blocks, agents, LATEST_FORMAT, expiry);
  }

  private Stream<String> lines() {
    return Stream.of(
            format == 1
                ? Stream.<String>empty()
                : Stream.of("expires " + (expiresAt == null ? "never" : expiresAt)),
            blocks.stream().sorted().map(block -> "block " + block),
            agents.stream().sorted().map(agent -> "agent " + agent.hex()))
        .flatMap(Function.identity());
  }

  private Bytes digest() {
    Hash hash = Hash.of("hushgrid/revocations/v" + format).add(serial);
    lines().forEach(hash::add);
    return hash.finish();
  }
}
