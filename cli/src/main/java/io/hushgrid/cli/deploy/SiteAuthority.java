package io.hushgrid.cli.deploy;

import static java.util.Objects.requireNonNull;

import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.protocol.identity.AgentKeys;
import io.hushgrid.protocol.identity.PoolKeys;
import io.hushgrid.protocol.identity.PoolNames;
import io.hushgrid.protocol.identity.Registrar;
import io.hushgrid.protocol.identity.Revocations;
import io.hushgrid.protocol.identity.ThrowAwayKeys;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Ceilings;
import io.hushgrid.schemas.message.Certificate;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Does for {@code up} what a host and the authority would: it brings the keys into line with the
 * fleet file. It goes by what the files hold, so a start that was cut short is finished by the
 * next, and one with the same fleet changes nothing.
 */
final class SiteAuthority {
  private final ThrowAwayKeys keys;
  private final AgentKeys host;
  private final PoolKeys poolKeys;
  private final SiteMembers wanted;

  SiteAuthority(ThrowAwayKeys keys, SiteMembers wanted) {
    this.keys = keys;
    this.wanted = wanted;
    host = keys.agents(0);
    poolKeys = new PoolKeys(host.directory());
  }

  void certify() throws IOException {
    try (Registrar registrar = keys.registrar()) {
      // Release 0.1.0 could not start on these files anyway.
      registrar.upgrade();
    }
    Files.createDirectories(host.directory());
    dropPools();
    dropGateways();
    Set<String> nodes = new TreeSet<>(wanted.gateways().values());
    keys.publicKeys().roster().certificates().forEach(block -> nodes.add(block.node()));
    Map<String, SigningKey> held = host.keys();
    nodes.forEach(node -> deal(node, held));
    host.accept(keys.publicKeys().roster());
    Map<String, Ceilings> certified = new HashMap<>();
    holding()
        .filter(Certificate::isPool)
        .forEach(pool -> certified.put(PoolNames.of(pool.block()), requireNonNull(pool.pool())));
    Set<Bytes> moved = keys.publicKeys().revocations().moved().keySet();
    wanted
        .pools()
        .forEach(
            (name, pool) -> {
              boolean move =
                  pool.ids().stream()
                      .map(held::get)
                      .anyMatch(key -> key != null && !moved.contains(key.publicKey()));
              Ceilings earlier = certified.get(name);
              // The pool may hold households that were added through the API, so no ceiling is
              // lowered.
              Ceilings ceilings =
                  earlier == null
                      ? pool.ceilings()
                      : new Ceilings(
                          Math.max(earlier.agents(), pool.ceilings().agents()),
                          Math.max(earlier.kw(), pool.ceilings().kw()));
              if (move || !ceilings.equals(earlier)) {
                keys.addPool(0, name, pool.node(), ceilings, move);
              }
            });
  }

  private Stream<Certificate> holding() {
    return keys
        .publicKeys()
        .roster()
        .holding(keys.publicKeys().revocations(), Instant.now())
        .stream();
  }

  /** Revokes each pool that the fleet lacks or has at another node, or whose key is lost. */
  private void dropPools() throws IOException {
    Map<String, SigningKey> held = poolKeys.keys();
    List<String> stale =
        holding()
            .filter(Certificate::isPool)
            .filter(
                block -> {
                  String name = PoolNames.of(block.block());
                  SiteMembers.Pool pool = wanted.pools().get(name);
                  return pool == null
                      || !pool.node().equals(block.node())
                      || !held.containsKey(name);
                })
            .map(Certificate::block)
            .toList();
    revoke(stale, List.of());
    Revocations revoked = keys.publicKeys().revocations();
    for (Map.Entry<String, SigningKey> pool : held.entrySet()) {
      if (revoked.isRetired(pool.getValue().publicKey())) {
        Files.delete(poolKeys.fileOf(pool.getKey()));
      }
    }
  }

  /** Deletes each key that is neither a gateway's at its node, nor moves into a pool there. */
  private void dropGateways() throws IOException {
    Map<Bytes, Certificate> blockOf = keys.publicKeys().roster().byMember();
    Revocations revoked = keys.publicKeys().revocations();
    Map<String, String> moving = new HashMap<>();
    // A move takes all of a node's single agents into one pool.
    wanted.pools().values().stream()
        .filter(
            pool ->
                !wanted.gateways().containsValue(pool.node())
                    && wanted.pools().values().stream()
                            .filter(other -> other.node().equals(pool.node()))
                            .count()
                        == 1)
        .forEach(pool -> pool.ids().forEach(id -> moving.put(id, pool.node())));
    for (Map.Entry<String, SigningKey> agent : host.keys().entrySet()) {
      Bytes key = agent.getValue().publicKey();
      String node = wanted.gateways().get(agent.getKey());
      Certificate block = blockOf.get(key);
      boolean stays;
      if (revoked.isRetired(key)) {
        stays = node == null && revoked.moved().containsKey(key);
      } else {
        stays =
            block == null
                ? node != null
                : block.node().equals(node == null ? moving.get(agent.getKey()) : node);
      }
      if (!stays) {
        Files.delete(host.fileOf(agent.getKey()));
      }
    }
  }

  /** If a node's gateways have changed, bars those that are gone and deals the rest again. */
  private void deal(String node, Map<String, SigningKey> held) {
    List<String> ids =
        wanted.gateways().keySet().stream()
            .filter(id -> node.equals(wanted.gateways().get(id)))
            .toList();
    Set<Bytes> present =
        held.values().stream().map(SigningKey::publicKey).collect(Collectors.toSet());
    Revocations revoked = keys.publicKeys().revocations();
    List<Certificate> blocks =
        keys.publicKeys().roster().certificates().stream()
            .filter(block -> !block.isPool() && block.node().equals(node))
            .toList();
    List<Bytes> gone =
        blocks.stream()
            .flatMap(block -> block.members().stream())
            .filter(key -> !present.contains(key) && !revoked.isRetired(key))
            .toList();
    List<Certificate> holding =
        blocks.stream().filter(block -> !revoked.blocks().contains(block.block())).toList();
    if (ids.isEmpty()) {
      revoke(List.of(), gone);
    } else if (!gone.isEmpty()
        || holding.stream().mapToInt(block -> block.members().size()).sum() != ids.size()) {
      revoke(holding.stream().map(Certificate::block).toList(), gone);
      keys.addAgents(0, ids, node);
    }
  }

  private void revoke(List<String> blocks, List<Bytes> gateways) {
    if (!blocks.isEmpty() || !gateways.isEmpty()) {
      try (Registrar registrar = keys.registrar()) {
        registrar.revoke(blocks, gateways);
      }
    }
  }
}
