package io.hushgrid.protocol.identity;

import io.hushgrid.protocol.crypto.Hash;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Ceilings;
import io.hushgrid.schemas.message.Certificate;
import java.security.SecureRandom;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * What certifying a pool changes.
 *
 * @param certificate The pool's certificate.
 * @param again Whether it takes the place of one for the same key.
 * @param moved The keys that move into the pool now.
 * @param revoked The blocks that are revoked for that.
 * @param stranded Their other members, who wait for a new block.
 */
public record PoolCertification(
    Certificate certificate,
    boolean again,
    Set<Bytes> moved,
    Set<String> revoked,
    List<Bytes> stranded) {

  /**
   * What the authority grants.
   *
   * @param ceilings Those that were asked for, or lower ones.
   * @param ownGroup Whether a new pool opens a group, in place of joining one of its node.
   * @param groupSize About how many members are in a group.
   * @param expiresAt When the certificate expires.
   */
  public record Grant(Ceilings ceilings, boolean ownGroup, int groupSize, Instant expiresAt) {}

  /** Holds a request to the rules, and changes nothing yet. */
  static PoolCertification of(
      SignedPoolRequest request,
      Grant grant,
      Authority authority,
      Roster roster,
      Revocations list) {
    request.checkSignatures();
    if (grant.ceilings.agents() > request.ceilings().agents()
        || grant.ceilings.kw() > request.ceilings().kw()) {
      throw new IllegalArgumentException(
          "a ceiling may be lowered, and not raised: the request asks for "
              + request.ceilings().agents()
              + " households and "
              + request.ceilings().kw()
              + " kW");
    }
    Map<Bytes, Certificate> blockOf = roster.byMember();
    Certificate earlier = blockOf.get(request.key());
    List<Certificate> others =
        roster.certificates().stream().filter(block -> !block.equals(earlier)).toList();
    Set<String> namesInUse =
        others.stream()
            .filter(block -> block.isPool() && !list.blocks().contains(block.block()))
            .map(block -> PoolNames.of(block.block()))
            .collect(Collectors.toSet());
    if (list.isRetired(request.key()) || (earlier != null && !earlier.isPool())) {
      throw new IllegalArgumentException(
          "this key is revoked, or is a single agent's; have the host remove the pool's key file and run 'hushgrid keys pool' again");
    }
    if (namesInUse.contains(request.name())) {
      throw new IllegalArgumentException(
          "pool "
              + request.name()
              + " is certified with another key; if that is lost, revoke it first with 'hushgrid keys revoke --pool "
              + request.name()
              + "', and otherwise have the host choose another name");
    }
    Set<Bytes> moved = moving(request, blockOf, list, namesInUse);
    if (moved.size() > grant.ceilings.agents()) {
      throw new IllegalArgumentException(
          moved.size()
              + " agents would move, and the pool's ceiling is "
              + grant.ceilings.agents());
    }
    Certificate certificate =
        earlier == null
            ? authority.certifyPool(
                new PoolRequest(
                    PoolNames.newBlockId(request.name(), new SecureRandom()),
                    request.key(),
                    request.node(),
                    grant.ceilings,
                    grant.ownGroup),
                others,
                grant.groupSize,
                grant.expiresAt)
            : again(earlier, request, grant, authority, others);
    List<Certificate> broken =
        roster.excerpt(moved).certificates().stream()
            .filter(block -> !list.blocks().contains(block.block()))
            .toList();
    return new PoolCertification(
        certificate,
        earlier != null,
        moved,
        broken.stream().map(Certificate::block).collect(Collectors.toSet()),
        broken.stream()
            .flatMap(block -> block.members().stream())
            .filter(mate -> !moved.contains(mate))
            .toList());
  }

  /** A barred key is passed over, and so is one whose earlier move still stands. */
  private static Set<Bytes> moving(
      SignedPoolRequest request,
      Map<Bytes, Certificate> blockOf,
      Revocations list,
      Set<String> namesInUse) {
    Set<Bytes> moving = new HashSet<>();
    for (Bytes agent : request.consents().keySet()) {
      String before = list.moved().get(agent);
      Certificate block = blockOf.get(agent);
      if (list.agents().contains(agent)) {
        continue;
      }
      if (before != null) {
        String name = PoolNames.of(before);
        if (!name.equals(request.name()) && !namesInUse.contains(name)) {
          moving.add(agent);
        }
      } else if (block == null || block.isPool() || !block.node().equals(request.node())) {
        throw new IllegalArgumentException(
            "agent "
                + Hash.fingerprint(agent)
                + " is not certified at the pool's node, so it cannot move; have the host run 'hushgrid keys accept' and ask again");
      } else {
        moving.add(agent);
      }
    }
    return moving;
  }

  /** A pool keeps its group, since an operator could subtract a group's sums before and after. */
  private static Certificate again(
      Certificate earlier,
      SignedPoolRequest request,
      Grant grant,
      Authority authority,
      List<Certificate> others) {
    if (!PoolNames.of(earlier.block()).equals(request.name())
        || !earlier.node().equals(request.node())) {
      throw new IllegalArgumentException(
          "this key is certified as "
              + earlier.block()
              + ", under another name or at another node; a pool keeps its name, and 'hushgrid keys place' moves it");
    }
    long groupMates =
        others.stream()
            .filter(block -> block.group() == earlier.group())
            .mapToLong(Certificate::mostAgents)
            .sum();
    if (grant.ownGroup && groupMates > 0) {
      throw new IllegalArgumentException(
          "pool "
              + request.name()
              + " shares its group, and keeps it; only a new pool can open one");
    }
    if (groupMates + grant.ceilings.agents() > Ceilings.MOST_AGENTS) {
      throw new IllegalArgumentException(
          "the pool's group has room for a ceiling of "
              + (Ceilings.MOST_AGENTS - groupMates)
              + " households; lower it, or certify a second pool");
    }
    return authority.withCeilings(earlier, grant.ceilings, grant.expiresAt);
  }
}
