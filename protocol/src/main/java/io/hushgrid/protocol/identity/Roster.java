package io.hushgrid.protocol.identity;

import io.hushgrid.protocol.crypto.Hash;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Ceilings;
import io.hushgrid.schemas.message.Certificate;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The blocks that an authority has certified, or some of them. It is public, and names no agent.
 *
 * @param authority The authority's public key.
 * @param certificates One for each block.
 */
public record Roster(Bytes authority, List<Certificate> certificates) {
  /** The file's name, in a public directory and in a directory of agents' keys. */
  public static final String FILE = "roster";

  /** The version of a file that holds a pool, which release 0.2.0 cannot read. */
  static final int WITH_POOLS = 3;

  private static final String PLACE = " at";

  /** Refuses a key in two blocks: the difference of their sums could single an agent out. */
  public Roster {
    certificates = List.copyOf(certificates);
    Set<Bytes> seen = new HashSet<>();
    for (Certificate certificate : certificates) {
      for (Bytes member : certificate.members()) {
        if (!seen.add(member)) {
          throw new IllegalArgumentException(
              "agent " + Hash.fingerprint(member) + " is in two blocks");
        }
      }
    }
  }

  /** Reads a roster, and checks that the authority that it names signed each certificate. */
  public static Roster read(Path file) {
    FieldFile fields = FieldFile.read(file, FILE);
    Bytes authority = fields.one("authority", FieldFile::key);
    List<Certificate> certificates = new ArrayList<>(fields.each("block", Roster::parse));
    certificates.addAll(fields.each("pool", Roster::parsePool));
    if (certificates.size() != fields.one("blocks", Integer::parseInt)) {
      throw new KeyFileException(file, "damaged: some blocks are missing");
    }
    if (!certificates.parallelStream().allMatch(block -> Authority.hasSigned(authority, block))) {
      throw new KeyFileException(file, "damaged: it holds a block that its authority did not sign");
    }
    try {
      return new Roster(authority, certificates);
    } catch (IllegalArgumentException e) {
      throw new KeyFileException(file, String.valueOf(e.getMessage()));
    }
  }

  /**
   * Writes the roster, in place of any that is there. It has the oldest version that can hold its
   * blocks.
   */
  public void write(Path file) {
    FieldFile.replace(
        file,
        FILE,
        version(),
        Stream.concat(
                Stream.of("authority " + authority.hex(), "blocks " + certificates.size()),
                certificates.stream().map(Roster::line))
            .toList());
  }

  private int version() {
    if (certificates.stream().anyMatch(Certificate::isPool)) {
      return WITH_POOLS;
    }
    return certificates.stream().anyMatch(block -> block.placement().length() > 0) ? 2 : 1;
  }

  /** Each member's certificate. */
  public Map<Bytes, Certificate> byMember() {
    Map<Bytes, Certificate> blockOf = new HashMap<>();
    certificates.forEach(block -> block.members().forEach(member -> blockOf.put(member, block)));
    return blockOf;
  }

  /** The blocks that hold any of these agents. */
  public Roster excerpt(Set<Bytes> agents) {
    return new Roster(
        authority,
        certificates.stream()
            .filter(block -> block.members().stream().anyMatch(agents::contains))
            .toList());
  }

  /** How many gateways and pools could enrol in a run announced at this time. */
  public int fleetSize(Revocations revocations, Instant at) {
    return holding(revocations, at).stream().mapToInt(block -> block.members().size()).sum();
  }

  /** The blocks that are neither revoked nor expired at this time. */
  public List<Certificate> holding(Revocations revocations, Instant at) {
    return certificates.stream()
        .filter(
            block ->
                at.isBefore(block.expiresAt()) && !revocations.blocks().contains(block.block()))
        .toList();
  }

  /** The agents that lost their block through no fault of their own, and wait for another. */
  public List<Bytes> stranded(Revocations revocations) {
    return certificates.stream()
        .filter(block -> !block.isPool() && revocations.blocks().contains(block.block()))
        .flatMap(block -> block.members().stream())
        .filter(agent -> !revocations.isRetired(agent))
        .toList();
  }

  private static String line(Certificate block) {
    Ceilings pool = block.pool();
    if (pool != null) {
      return String.join(
          " ",
          "pool",
          block.block(),
          block.expiresAt().toString(),
          block.signature().hex(),
          block.members().get(0).hex(),
          URLEncoder.encode(block.node(), StandardCharsets.UTF_8),
          String.valueOf(block.group()),
          String.valueOf(pool.agents()),
          String.valueOf(pool.kw()));
    }
    return String.join(
            " ",
            "block",
            block.block(),
            block.expiresAt().toString(),
            block.signature().hex(),
            block.members().stream().map(Bytes::hex).collect(Collectors.joining(" ")))
        + (block.placement().length() == 0
            ? ""
            : String.join(
                " ",
                PLACE,
                URLEncoder.encode(block.node(), StandardCharsets.UTF_8),
                String.valueOf(block.group()),
                block.placement().hex()));
  }

  private static Certificate parse(String line) {
    String[] parts = line.split(PLACE + " ", 2);
    List<String> words = List.of(parts[0].split(" ", -1));
    String[] place = (parts.length == 1 ? " 0 " : parts[1]).split(" ", -1);
    if (words.size() < 5 || place.length != 3) {
      throw new IllegalArgumentException("a block has at least two members");
    }
    return new Certificate(
        words.get(0),
        words.stream().skip(3).map(FieldFile::key).toList(),
        Instant.parse(words.get(1)),
        Bytes.fromHex(words.get(2)),
        URLDecoder.decode(place[0], StandardCharsets.UTF_8),
        Integer.parseInt(place[1]),
        Bytes.fromHex(place[2]));
  }

  private static Certificate parsePool(String line) {
    String[] words = line.split(" ", -1);
    if (words.length != 8) {
      throw new IllegalArgumentException("a pool's line has eight words");
    }
    return new Certificate(
        words[0],
        List.of(FieldFile.key(words[3])),
        Instant.parse(words[1]),
        Bytes.fromHex(words[2]),
        URLDecoder.decode(words[4], StandardCharsets.UTF_8),
        Integer.parseInt(words[5]),
        Bytes.EMPTY,
        new Ceilings(Integer.parseInt(words[6]), Double.parseDouble(words[7])));
  }
}
