package io.hushgrid.protocol.cohort;

import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.identity.Enrolments;
import io.hushgrid.protocol.identity.Trust;
import io.hushgrid.protocol.query.FixedPoint;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Certificate;
import io.hushgrid.schemas.message.EnrolledBlock;
import io.hushgrid.schemas.message.SignedRunKey;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;

/**
 * The whole blocks that answer a run's queries. Building one checks its shape; {@link #certify}
 * checks who is in it.
 */
public final class Cohort {
  /** The most members that a cohort may have. */
  public static final int MAX_SIZE = (1 << 20) - 1;

  private final Bytes digest;
  private final List<EnrolledBlock> blocks;
  private final Headcount headcount;
  private final List<Member> members = new ArrayList<>();
  private final Map<Bytes, Integer> places = new HashMap<>();

  /**
   * One place in the cohort.
   *
   * @param key The member's signing key.
   * @param runKey Its key for this run, not yet checked.
   * @param certificate The certificate of its block.
   * @param firstOfBlock The place of its block's first member.
   */
  public record Member(Bytes key, SignedRunKey runKey, Certificate certificate, int firstOfBlock) {}

  /**
   * The cohort of these blocks.
   *
   * @throws Rejection if they do not make one
   */
  public Cohort(Bytes digest, List<EnrolledBlock> blocks) {
    this.digest = digest;
    this.blocks = List.copyOf(blocks);
    Headcount counted = Headcount.NONE;
    for (EnrolledBlock block : blocks) {
      List<Bytes> keys = block.certificate().members();
      Rejection.require(
          keys.size() == block.runKeys().size(),
          Reason.BLOCK_INCOMPLETE,
          "a block does not have one run key for each member");
      Rejection.require(!keys.isEmpty(), Reason.BLOCK_INCOMPLETE, "a block has no members");
      block.runKeys().forEach(runKey -> Enrolments.checkCount(block.certificate(), runKey));
      counted = counted.plus(Headcount.of(block.certificate(), block.agents()));
      Rejection.require(
          counted.fitsOneSum(),
          Reason.COHORT_TOO_LARGE,
          "its ceilings add up to more than a sum can hold");
      int first = members.size();
      for (int i = 0; i < keys.size(); i++) {
        Rejection.require(
            places.put(keys.get(i), members.size()) == null,
            Reason.MEMBER_REPEATED,
            "an agent has two places");
        members.add(new Member(keys.get(i), block.runKeys().get(i), block.certificate(), first));
      }
    }
    headcount = counted;
    Rejection.require(
        members.size() >= 2 || gateways() < members.size(),
        Reason.COHORT_TOO_SMALL,
        "a cohort has at least two members, or is a pool");
  }

  /** The partition of the shares topic that a member writes to. */
  public static int partitionOf(int place, int partitions) {
    return place % partitions;
  }

  /**
   * Checks every block's certificate.
   *
   * @throws Rejection naming the first that does not hold
   */
  public void certify(Trust trust, Instant at) {
    blocks.forEach(block -> trust.check(block.certificate(), at));
  }

  /** The digest of its last chunk, which the hash chain makes a digest of them all. */
  public Bytes digest() {
    return digest;
  }

  /** The number of members. */
  public int size() {
    return members.size();
  }

  /** Its members, their households and their ceilings. */
  public Headcount headcount() {
    return headcount;
  }

  /** How many of its members are gateways. */
  public int gateways() {
    return size() - (int) blocks.stream().filter(block -> block.certificate().isPool()).count();
  }

  /** Whether all of a member's block say that they follow the same plans as it does. */
  public boolean followsWithItsBlock(int place) {
    Member own = member(place);
    return members
        .subList(own.firstOfBlock, own.firstOfBlock + own.certificate.members().size())
        .stream()
        .allMatch(mate -> mate.runKey.following().equals(own.runKey.following()));
  }

  /** Its blocks, in order of place. */
  public List<EnrolledBlock> blocks() {
    return blocks;
  }

  /** The member in a place. */
  public Member member(int place) {
    return members.get(place);
  }

  /** The place of the agent with this signing key, if it is a member. */
  public OptionalInt placeOf(Bytes key) {
    Integer place = places.get(key);
    return place == null ? OptionalInt.empty() : OptionalInt.of(place);
  }

  /** The unit of this cohort's answers. */
  public FixedPoint fixedPoint() {
    return headcount.unit();
  }

  /** The id of the node that its first block is certified at; empty for the root. */
  public String node() {
    return members.get(0).certificate().node();
  }
}
