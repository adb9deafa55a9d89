package io.hushgrid.local.run;

import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.RunConditions;
import io.hushgrid.agent.host.HostedMember;
import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.protocol.identity.Authority;
import io.hushgrid.protocol.identity.Credentials;
import io.hushgrid.protocol.identity.PoolRequest;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.message.Ceilings;
import io.hushgrid.schemas.message.Certificate;
import io.hushgrid.series.BadInputException;
import io.hushgrid.series.Wording;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The gateways and pools of a run in one process, with keys from a throw-away authority. */
final class LocalMembers {
  private static final Duration CERTIFIED_FOR = Duration.ofDays(30);

  /** Far above any household, and still within the range that one gateway has in a sum. */
  private static final double LEAST_CEILING_KW = 0x1p14;

  final List<HostedMember> hosted = new ArrayList<>();
  final List<Certificate> blocks = new ArrayList<>();

  /** The ids of each pool's households, by the pool's name at the host. */
  final Map<String, List<String>> pools = new HashMap<>();

  /**
   * Makes one member of each pool's households at each node, and one of every other household.
   *
   * @throws BadInputException if the protocol has no pools, or a gateway would have no block-mate
   */
  LocalMembers(
      List<Household> households,
      RunConditions conditions,
      Protocol protocol,
      Authority authority,
      int groupSize,
      SecureRandom random) {
    Instant expiresAt =
        Collections.max(List.of(Instant.now(), conditions.horizon().end())).plus(CERTIFIED_FOR);
    List<Household> lone = households.stream().filter(home -> home.pool().isEmpty()).toList();
    if (lone.size() < households.size() && !protocol.hasPools()) {
      throw new BadInputException(
          "a pool needs protocol 3, and this run would use protocol "
              + protocol
              + "; move to 3, or do without pools");
    }
    requireBlockMates(lone);
    List<Credentials> gateways =
        authority.issue(
            lone.stream().map(Household::node).toList(),
            Authority.DEFAULT_BLOCK_SIZE,
            groupSize,
            expiresAt,
            random);
    IntStream.range(0, lone.size())
        .forEach(n -> hosted.add(new HostedMember(lone.get(n).id(), gateways.get(n))));
    blocks.addAll(gateways.stream().map(Credentials::certificate).distinct().toList());
    Map<List<String>, List<Household>> pooled =
        households.stream()
            .filter(home -> !home.pool().isEmpty())
            .collect(
                Collectors.groupingBy(
                    home -> List.of(home.node(), home.pool()),
                    LinkedHashMap::new,
                    Collectors.toList()));
    for (List<Household> homes : pooled.values()) {
      SigningKey key = SigningKey.generate(random);
      // A fleet file's names stay on the agents' side, and no household can have this one.
      String id = "pool-" + HexFormat.of().toHexDigits(random.nextLong());
      PoolRequest request =
          new PoolRequest(
              id, key.publicKey(), homes.get(0).node(), ceilingsOf(homes, conditions), false);
      Certificate certificate = authority.certifyPool(request, blocks, groupSize, expiresAt);
      blocks.add(certificate);
      hosted.add(new HostedMember(id, new Credentials(key, certificate)));
      pools.put(id, homes.stream().map(Household::id).toList());
    }
  }

  private static void requireBlockMates(List<Household> lone) {
    for (List<Household> there :
        lone.stream().collect(Collectors.groupingBy(Household::node)).values()) {
      if (there.size() == 1) {
        throw new BadInputException(
            "agent "
                + Wording.plain(there.get(0).id())
                + " is the only one at its node that has no pool, so no block could hide it; give it a pool, or use --pool-size");
      }
    }
  }

  /**
   * Ceilings are public, and a pool may be one household. So only a large pool shows its power, as
   * the next power of two.
   */
  private static Ceilings ceilingsOf(List<Household> homes, RunConditions conditions) {
    double peakKw = homes.parallelStream().mapToDouble(home -> home.peakKw(conditions)).sum();
    if (peakKw > Ceilings.MOST_KW || homes.size() > Ceilings.MOST_AGENTS) {
      throw new BadInputException(
          "pool "
              + Wording.plain(homes.get(0).pool())
              + " has more households or more power than one pool may; check the unit, or divide it");
    }
    return new Ceilings(
        homes.size(),
        Math.min(
            Ceilings.MOST_KW,
            Math.max(LEAST_CEILING_KW, Math.scalb(2.0, Math.getExponent(peakKw)))));
  }
}
