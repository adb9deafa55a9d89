package io.hushgrid.protocol.identity;

import io.hushgrid.protocol.crypto.Hash;
import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.schemas.Bytes;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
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
 * @param moved The keys of single agents that have moved into a pool, each with the id of that
 *     pool's block. They are never dealt again.
 * @param format The version of its file. Release 0.1.0 reads version 1 alone.
 * @param expiresAt When a later list is due; null for never, as always in version 1.
 */
public record Revocations(
    long serial,
    Set<String> blocks,
    Set<Bytes> agents,
    Map<Bytes, String> moved,
    int format,
    @Nullable Instant expiresAt) {
  /** The file's name in a public directory. */
  public static final String FILE = "revocations";

  /** The version of the file that a new authority writes. */
  private static final int WITH_EXPIRY = 2;

  /** The version of a file that holds a moved key, which release 0.2.0 cannot read. */
  static final int WITH_MOVES = 3;

  /** An authority's first list. */
  public static final Revocations NONE =
      new Revocations(0, Set.of(), Set.of(), Map.of(), WITH_EXPIRY, null);

  /** Copies the sets. */
  public Revocations {
    blocks = Set.copyOf(blocks);
    agents = Set.copyOf(agents);
    moved = Map.copyOf(moved);
  }

  /** Reads a list that this authority must have signed. */
  public static Revocations read(Path file, Bytes authority) {
    FieldFile fields = FieldFile.read(file, FILE);
    Map<Bytes, String> moved = new HashMap<>();
    fields
        .each("moved", line -> FieldFile.keyAnd(line, pool -> pool))
        .forEach(move -> moved.put(move.getKey(), move.getValue()));
    Revocations list =
        new Revocations(
            fields.one("serial", Long::parseLong),
            Set.copyOf(fields.all("block")),
            Set.copyOf(fields.each("agent", FieldFile::key)),
            moved,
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
        moved,
        format,
        expiresAt);
  }

  /** The next list, in which these keys have moved into a pool and their blocks are revoked. */
  Revocations moving(Set<Bytes> keys, String pool, Set<String> revoked) {
    Map<Bytes, String> all = new HashMap<>(moved);
    keys.forEach(key -> all.put(key, pool));
    Revocations next = plus(revoked);
    return new Revocations(next.serial, next.blocks, agents, all, WITH_MOVES, expiresAt);
  }

  /** Whether a key is barred or has moved, and so is never certified again. */
  public boolean isRetired(Bytes key) {
    return agents.contains(key) || moved.containsKey(key);
  }

  /** The next list, in a format that can expire, and with another expiry. */
  Revocations until(@Nullable Instant expiry) {
    return new Revocations(
        serial + 1, blocks, agents, moved, Math.max(format, WITH_EXPIRY), expiry);
  }

  private Stream<String> lines() {
    return Stream.of(
            format == 1
                ? Stream.<String>empty()
                : Stream.of("expires " + (expiresAt == null ? "never" : expiresAt)),
            blocks.stream().sorted().map(block -> "block " + block),
            agents.stream().sorted().map(agent -> "agent " + agent.hex()),
            new TreeMap<>(moved)
                .entrySet().stream()
                    .map(move -> "moved " + move.getKey().hex() + " " + move.getValue()))
        .flatMap(Function.identity());
  }

  private Bytes digest() {
    Hash hash = Hash.of("hushgrid/revocations/v" + format).add(serial);
    lines().forEach(hash::add);
    return hash.finish();
  }
}
