package io.hushgrid.agent.service;

import io.hushgrid.agent.host.HostedMember;
import io.hushgrid.agent.rolling.AgentShelf;
import io.hushgrid.agent.service.store.PooledHouseholds;
import io.hushgrid.protocol.identity.Credentials;
import io.hushgrid.schemas.message.Ceilings;
import jakarta.inject.Singleton;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Whom this host answers for: single agents by their keys, and the households of its pools. An id
 * that is both answers with its own key, and its pool leaves it out.
 */
@Singleton
class HostedAgents implements AgentShelf {
  /** The database's order, which differs from that of strings beyond 16 bits. */
  private static final Comparator<String> BY_CODE_POINTS =
      Comparator.comparing(id -> id.getBytes(StandardCharsets.UTF_8), Arrays::compareUnsigned);

  private final PooledHouseholds households;
  private volatile Members members = new Members(Map.of(), Map.of(), List.of());

  private record Members(
      Map<String, Credentials> singles,
      Map<String, Credentials> pools,
      List<String> sortedSingles) {}

  HostedAgents(PooledHouseholds households) {
    this.households = households;
  }

  /** Takes new keys, once the agents that they move are in their pools. */
  void take(Map<String, Credentials> singles, Map<String, Credentials> pools) {
    members =
        new Members(singles, pools, singles.keySet().stream().sorted(BY_CODE_POINTS).toList());
  }

  Map<String, Credentials> singles() {
    return members.singles;
  }

  /** The pools that have a key and a certificate. */
  Map<String, Credentials> pools() {
    return members.pools;
  }

  Optional<Ceilings> ceilingsOf(String pool) {
    return Optional.ofNullable(pools().get(pool)).map(own -> own.certificate().pool());
  }

  boolean has(String agentId) {
    return !HostedMember.namesPool(agentId) && placeOf(agentId) != Place.NOWHERE;
  }

  /** The pool that answers for an agent, if one does. */
  @Override
  public Optional<String> poolOf(String agentId) {
    return singles().containsKey(agentId)
        ? Optional.empty()
        : households.find(agentId).map(PooledHouseholds.Entry::pool);
  }

  /** What an agent, or its pool, answers with; empty while its pool has no certificate. */
  Optional<Credentials> credentialsOf(String agentId) {
    return Optional.ofNullable(singles().get(agentId)).or(() -> poolOf(agentId).map(pools()::get));
  }

  int pooledCount() {
    return households.pools().stream().mapToInt(pool -> households.sizeOf(pool).households()).sum();
  }

  int count() {
    return pooledCount() + unpooled().size();
  }

  private List<String> unpooled() {
    return members.sortedSingles.stream().filter(id -> households.find(id).isEmpty()).toList();
  }

  /** A page of all ids by its offset. Memory holds the single agents and one page of households. */
  List<String> page(int offset, int limit) {
    List<String> singles = unpooled();
    // However the two interleave, at least this many households lie before the page.
    int skipped = Math.max(0, offset - singles.size());
    List<String> window = households.after("", skipped, singles.size() + limit);
    if (skipped > 0 && window.isEmpty()) {
      return List.of();
    }
    Predicate<String> passed = id -> skipped > 0 && BY_CODE_POINTS.compare(id, window.get(0)) < 0;
    return Stream.concat(window.stream(), singles.stream().filter(passed.negate()))
        .sorted(BY_CODE_POINTS)
        .skip(offset - skipped - singles.stream().filter(passed).count())
        .limit(limit)
        .toList();
  }

  /** The ids that follow one, of all agents or of one pool's. */
  List<String> after(String id, @Nullable String pool, int limit) {
    if (pool != null) {
      return households.after(id, pool, limit);
    }
    Stream<String> singles =
        members.sortedSingles.stream()
            .filter(other -> BY_CODE_POINTS.compare(other, id) > 0)
            .limit(limit);
    return Stream.concat(singles, households.after(id, 0, limit).stream())
        .distinct()
        .sorted(BY_CODE_POINTS)
        .limit(limit)
        .toList();
  }

  @Override
  public Place placeOf(String agentId) {
    if (HostedMember.namesPool(agentId) || households.find(agentId).isPresent()) {
      return Place.SHELF;
    }
    return singles().containsKey(agentId) ? Place.VAULT : Place.NOWHERE;
  }

  @Override
  public List<String> agentsOf(String pool) {
    return households.after("", pool, Integer.MAX_VALUE).stream()
        .filter(id -> !singles().containsKey(id))
        .toList();
  }

  @Override
  public Optional<byte[]> read(String kind, String agentId) {
    return households.read(kind, agentId);
  }

  @Override
  public void write(String kind, Map<String, byte[]> byAgent) {
    households.write(kind, byAgent);
  }
}
