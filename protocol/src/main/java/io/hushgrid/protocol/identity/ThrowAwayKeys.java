package io.hushgrid.protocol.identity;

import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Ceilings;
import io.hushgrid.schemas.message.Certificate;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/**
 * Every party's keys in one directory, for a demonstration or a test. Whoever holds it can see
 * everything, so it protects no one.
 *
 * @param directory Where the files are.
 */
public record ThrowAwayKeys(Path directory) {
  private static final Duration VALID_FOR = Duration.ofDays(3650);

  /** Makes a set whose agents all live in one directory, {@code agents(0)}. */
  public static ThrowAwayKeys create(Path directory, List<String> agentIds) {
    return create(directory, List.of(agentIds), Authority.DEFAULT_BLOCK_SIZE);
  }

  /** Makes a set with a directory for each list of agents. Blocks are dealt across all of them. */
  public static ThrowAwayKeys create(
      Path directory, List<List<String>> agentIdsByHost, int blockSize) {
    SecureRandom random = new SecureRandom();
    ThrowAwayKeys set = new ThrowAwayKeys(directory);
    Path open = set.publicKeys().directory();
    SigningKey authority = KeyFiles.generate(Party.AUTHORITY, directory, open, random);
    for (Party party : List.of(Party.OPERATOR, Party.AGGREGATOR, Party.AUDITOR)) {
      KeyFiles.generate(party, directory, open, random);
    }
    List<Bytes> agents = new ArrayList<>();
    for (int host = 0; host < agentIdsByHost.size(); host++) {
      set.agents(host)
          .generate(agentIdsByHost.get(host), random)
          .values()
          .forEach(key -> agents.add(key.publicKey()));
    }

    Roster roster =
        new Roster(
            authority.publicKey(),
            agents.isEmpty()
                ? List.of()
                : new Authority(authority).deal(agents, blockSize, expiry(), random));
    for (int host = 0; host < agentIdsByHost.size(); host++) {
      if (!agentIdsByHost.get(host).isEmpty()) {
        set.agents(host).accept(roster);
      }
    }
    Revocations.NONE.write(open.resolve(Revocations.FILE), authority);
    roster.write(open.resolve(Roster.FILE));
    return set;
  }

  /** Makes a set that has no agent and no pool yet. */
  public static ThrowAwayKeys create(Path directory) {
    return create(directory, List.of(), Authority.DEFAULT_BLOCK_SIZE);
  }

  /**
   * Certifies a pool of one host, or the same pool again.
   *
   * @param move whether the host's single agents at that node move into it
   */
  public Certificate addPool(int host, String name, String node, Ceilings ceilings, boolean move) {
    SignedPoolRequest request =
        new PoolKeys(agents(host).directory()).request(name, node, ceilings, move);
    try (Registrar registrar = registrar()) {
      return registrar
          .certifyPool(
              request,
              new PoolCertification.Grant(ceilings, false, Authority.DEFAULT_GROUP_SIZE, expiry()))
          .certificate();
    }
  }

  /**
   * Deals single agents of one host into new blocks at a node, or into one if they are few. Any
   * that have lost their block are dealt too.
   */
  public void addAgents(int host, List<String> ids, String node) {
    List<Bytes> keys =
        agents(host).generate(ids, new SecureRandom()).values().stream()
            .map(SigningKey::publicKey)
            .toList();
    try (Registrar registrar = registrar()) {
      Registrar.Deal terms =
          new Registrar.Deal(
              Math.min(ids.size(), Authority.DEFAULT_BLOCK_SIZE),
              Authority.DEFAULT_GROUP_SIZE,
              node,
              expiry());
      if (publicKeys().roster().stranded(publicKeys().revocations()).isEmpty()) {
        registrar.issue(keys, terms);
      } else {
        registrar.reform(keys, terms);
      }
    }
    agents(host).accept(publicKeys().roster());
  }

  /** The authority, which must be closed after use. */
  public Registrar registrar() {
    return new Registrar(
        KeyFiles.readSigningKey(signingKey(Party.AUTHORITY), Party.AUTHORITY), publicKeys());
  }

  private static Instant expiry() {
    return Instant.ofEpochSecond(Instant.now().plus(VALID_FOR).getEpochSecond());
  }

  /** Whether a whole set is here. The roster is written last. */
  public boolean exists() {
    return Files.exists(publicKeys().directory().resolve(Roster.FILE));
  }

  /** The file of a party's signing key. */
  public Path signingKey(Party party) {
    return directory.resolve(party.label() + KeyFiles.SECRET_SUFFIX);
  }

  /** The public directory. */
  public PublicKeys publicKeys() {
    return new PublicKeys(directory.resolve("public"));
  }

  /** The agents of one host, counted from 0. */
  public AgentKeys agents(int host) {
    return new AgentKeys(directory.resolve("agents-" + host));
  }
}
