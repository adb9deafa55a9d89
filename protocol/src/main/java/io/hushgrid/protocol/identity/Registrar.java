package io.hushgrid.protocol.identity;

import static java.util.Objects.requireNonNull;

import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Certificate;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.SecureRandom;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the roster and the revocation list of a public directory, so that no key is ever in two
 * blocks that hold. A request that breaks a rule gets an {@link IllegalArgumentException}, and
 * changes nothing.
 */
public final class Registrar implements AutoCloseable {
  private final SigningKey key;
  private final PublicKeys published;
  private final SecureRandom random = new SecureRandom();
  private final FileChannel lock;

  /** Opens the directory of this authority, and keeps other registrars out until it is closed. */
  public Registrar(SigningKey key, PublicKeys published) {
    if (!published.of(Party.AUTHORITY).equals(key.publicKey())) {
      throw new KeyFileException(published.directory(), "this directory is another authority's");
    }
    this.key = key;
    this.published = published;
    try {
      lock =
          FileChannel.open(
              published.directory().resolve(".lock"),
              StandardOpenOption.CREATE,
              StandardOpenOption.WRITE);
      if (!tryLock(lock)) {
        lock.close();
        throw new KeyFileException(
            published.directory(), "another command is changing it; try again");
      }
    } catch (IOException e) {
      throw FieldFile.failure(published.directory(), e);
    }
  }

  private static boolean tryLock(FileChannel channel) throws IOException {
    try {
      return channel.tryLock() != null;
    } catch (OverlappingFileLockException e) {
      return false;
    }
  }

  /** Makes an authority, with an empty roster and an empty revocation list. */
  public static SigningKey found(Path secretDirectory, Path publicDirectory) {
    Path roster = publicDirectory.resolve(Roster.FILE);
    if (Files.exists(roster)) {
      throw new KeyFileException(roster, "already exists, and an authority is never overwritten");
    }
    SigningKey key =
        KeyFiles.generate(Party.AUTHORITY, secretDirectory, publicDirectory, new SecureRandom());
    Revocations.NONE.write(publicDirectory.resolve(Revocations.FILE), key);
    new Roster(key.publicKey(), List.of()).write(roster);
    return key;
  }

  /**
   * Deals the applicants that are new into new blocks, and returns those. No other block changes.
   */
  public List<Certificate> issue(Collection<Bytes> applicants, Deal terms) {
    Roster roster = published.roster();
    Map<Bytes, Certificate> blockOf = roster.byMember();
    if (!terms.node.isEmpty()
        && applicants.stream()
            .map(blockOf::get)
            .anyMatch(block -> block != null && !block.node().equals(terms.node))) {
      throw new IllegalArgumentException(
          "some of these agents are certified elsewhere; moving an agent is a re-forming, which can reveal who changed: revoke its block, and then use 'hushgrid keys reform --node'");
    }
    return deal(roster.certificates(), Map.of(terms.node, newcomers(applicants, roster)), terms);
  }

  /**
   * How agents are dealt.
   *
   * @param blockSize The fewest agents in a block.
   * @param groupSize About how many are in a group.
   * @param node Where the applicants are connected; empty for the root.
   * @param expiresAt When the certificates expire.
   */
  public record Deal(int blockSize, int groupSize, String node, Instant expiresAt) {}

  /**
   * Certifies a pool, or the same pool again, and revokes the blocks of the agents that move into
   * it.
   */
  public PoolCertification certifyPool(SignedPoolRequest request, PoolCertification.Grant grant) {
    requireLatestFormat();
    Roster roster = published.roster();
    Revocations list = published.revocations();
    PoolCertification done = PoolCertification.of(request, grant, new Authority(key), roster, list);
    String id = done.certificate().block();
    // The pool comes first. After a crash between the two, its agents are still planned singly, and
    // the same request finishes the move.
    publish(
        roster.certificates().stream().filter(block -> !block.block().equals(id)).toList(),
        List.of(done.certificate()));
    if (!done.moved().isEmpty()) {
      list.moving(done.moved(), id, done.revoked())
          .write(published.directory().resolve(Revocations.FILE), key);
    }
    return done;
  }

  /** Gives whole blocks a node above all their members, and groups there. No block changes. */
  public List<Certificate> place(Collection<String> blocks, String node, int groupSize) {
    requireLatestFormat();
    Map<Boolean, List<Certificate>> moving =
        published.roster().certificates().stream()
            .collect(Collectors.partitioningBy(block -> blocks.contains(block.block())));
    List<Certificate> kept = requireNonNull(moving.get(false));
    List<Certificate> moved = requireNonNull(moving.get(true));
    if (moved.isEmpty() || moved.size() < Set.copyOf(blocks).size()) {
      throw new IllegalArgumentException(
          "the roster lacks some of these blocks; see 'hushgrid keys list'");
    }
    List<Certificate> placed = new Grouping(new Authority(key), kept, groupSize).place(moved, node);
    publish(kept, placed);
    return placed;
  }

  private void requireLatestFormat() {
    if (published.revocations().format() == 1) {
      throw new IllegalArgumentException(
          "this directory has the format of release 0.1.0, which knows no nodes, groups or pools; once every party is upgraded, run 'hushgrid keys upgrade'");
    }
  }

  /**
   * Deals the agents that lost their block, together with any applicants that are new, and returns
   * their blocks. The sum of an old block less that of a new one can be one agent's data. Each
   * agent stays at its node, unless it is an applicant and a node is named.
   */
  public List<Certificate> reform(Collection<Bytes> applicants, Deal terms) {
    Roster roster = published.roster();
    Revocations revoked = published.revocations();
    List<Bytes> pool = new ArrayList<>(roster.stranded(revoked));
    if (pool.isEmpty()) {
      throw new IllegalArgumentException(
          "no agent has lost its block, so there is nothing to re-form");
    }
    pool.addAll(newcomers(applicants, roster));
    Map<Bytes, Certificate> blockOf = roster.byMember();
    Set<Bytes> moving = terms.node.isEmpty() ? Set.of() : Set.copyOf(applicants);
    Map<String, List<Bytes>> byNode =
        pool.stream()
            .collect(
                Collectors.groupingBy(
                    agent ->
                        blockOf.containsKey(agent) && !moving.contains(agent)
                            ? requireNonNull(blockOf.get(agent)).node()
                            : terms.node,
                    TreeMap::new,
                    Collectors.toList()));
    return deal(
        roster.certificates().stream()
            .filter(block -> !revoked.blocks().contains(block.block()))
            .toList(),
        byNode,
        terms);
  }

  /**
   * Revokes these blocks, and the blocks of these agents. The agents' keys are barred for good, and
   * so is a pool's.
   */
  public Revocations revoke(Collection<String> blocks, Collection<Bytes> agents) {
    Roster roster = published.roster();
    Set<String> known =
        roster.certificates().stream().map(Certificate::block).collect(Collectors.toSet());
    for (String block : blocks) {
      if (!known.contains(block)) {
        throw new IllegalArgumentException("the roster has no block " + block);
      }
    }
    Set<String> all = new HashSet<>(blocks);
    roster.excerpt(Set.copyOf(agents)).certificates().forEach(block -> all.add(block.block()));
    Set<Bytes> barred = new HashSet<>(agents);
    roster.certificates().stream()
        .filter(block -> block.isPool() && all.contains(block.block()))
        .forEach(pool -> barred.addAll(pool.members()));
    Revocations next = published.revocations().plus(all, barred);
    next.write(published.directory().resolve(Revocations.FILE), key);
    return next;
  }

  /**
   * Moves the directory to the latest formats, which release 0.1.0 cannot read. Says whether it had
   * older ones.
   */
  public boolean upgrade() {
    Revocations list = published.revocations();
    if (list.format() > 1) {
      return false;
    }
    list.until(null).write(published.directory().resolve(Revocations.FILE), key);
    return true;
  }

  /** Signs the revocation list again, with an expiry or with none. */
  public Revocations refresh(@Nullable Instant expiresAt) {
    Revocations list = published.revocations();
    if (list.format() == 1) {
      throw new IllegalArgumentException(
          "this directory has the format of release 0.1.0, whose list cannot expire; once every party is upgraded, run 'hushgrid keys upgrade'");
    }
    Revocations next = list.until(expiresAt);
    next.write(published.directory().resolve(Revocations.FILE), key);
    return next;
  }

  /**
   * Gives each block that is not revoked a later expiry. Its id and members stay, so nothing leaks.
   */
  public List<Certificate> renew(Instant expiresAt) {
    Set<String> revoked = published.revocations().blocks();
    List<Certificate> all = new ArrayList<>();
    List<Certificate> renewed = new ArrayList<>();
    for (Certificate block : published.roster().certificates()) {
      if (revoked.contains(block.block()) || !block.expiresAt().isBefore(expiresAt)) {
        all.add(block);
      } else {
        renewed.add(new Authority(key).certifyAgain(block, expiresAt));
      }
    }
    publish(all, renewed);
    return renewed;
  }

  private List<Bytes> newcomers(Collection<Bytes> applicants, Roster roster) {
    Set<Bytes> members = roster.byMember().keySet();
    Revocations list = published.revocations();
    return applicants.stream()
        .distinct()
        .filter(agent -> !members.contains(agent) && !list.isRetired(agent))
        .toList();
  }

  private List<Certificate> deal(
      List<Certificate> kept, Map<String, List<Bytes>> pools, Deal terms) {
    if (!pools.keySet().stream().allMatch(String::isEmpty)) {
      requireLatestFormat();
    }
    Authority authority = new Authority(key);
    boolean grouped = published.revocations().format() > 1;
    List<Certificate> all = new ArrayList<>(kept);
    pools.forEach(
        (node, pool) -> {
          if (pool.isEmpty()) {
            return;
          }
          if (pool.size() < terms.blockSize) {
            throw new IllegalArgumentException(
                "a block needs "
                    + terms.blockSize
                    + " agents, and there are only "
                    + pool.size()
                    + " to deal"
                    + (node.isEmpty()
                        ? "; "
                        : " at node '"
                            + node
                            + "', whose sum is public; attach them to its parent, ")
                    + "wait for newcomers, or give a smaller block size, which hides each agent among fewer");
          }
          List<Certificate> blocks = authority.deal(pool, terms.blockSize, terms.expiresAt, random);
          all.addAll(
              grouped ? new Grouping(authority, all, terms.groupSize).place(blocks, node) : blocks);
        });
    List<Certificate> dealt = List.copyOf(all.subList(kept.size(), all.size()));
    if (!dealt.isEmpty()) {
      publish(kept, dealt);
    }
    return dealt;
  }

  private void publish(List<Certificate> kept, List<Certificate> added) {
    new Roster(key.publicKey(), Stream.concat(kept.stream(), added.stream()).toList())
        .write(published.directory().resolve(Roster.FILE));
  }

  @Override
  public void close() {
    try {
      lock.close();
    } catch (IOException e) {
      throw FieldFile.failure(published.directory(), e);
    }
  }
}
