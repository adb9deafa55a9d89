package io.hushgrid.agent.member;

import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.cohort.Cohort;
import io.hushgrid.protocol.cohort.Ring;
import io.hushgrid.protocol.crypto.Masks;
import io.hushgrid.protocol.identity.Credentials;
import io.hushgrid.protocol.identity.Trust;
import io.hushgrid.protocol.run.RunState;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.SignedRunKey;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A cohort whose certificates hold, in which members may take their places. It is safe to share
 * between threads.
 */
public final class CertifiedCohort {
  private record Claim(Bytes member, SignedRunKey runKey) {}

  private final RunState run;
  private final int group;
  private final Cohort cohort;
  private final Ring ring;

  // Only true keys get in, so certified members bound its size.
  private final Set<Claim> verified;

  /**
   * Checks what concerns every member alike.
   *
   * @param earlier the group's last cohort in this run, so that each partner's run key is verified
   *     once, however many members mask with it and in however many cohorts
   * @throws Rejection if a certificate does not hold
   */
  public CertifiedCohort(RunState run, int group, Trust trust, @Nullable CertifiedCohort earlier) {
    this.run = run;
    this.group = group;
    cohort = run.group(group).cohort().orElseThrow();
    cohort.certify(trust, run.announcement().announcedAt());
    ring = new Ring(cohort, run.announcement().terms().neighbours());
    verified = earlier == null ? ConcurrentHashMap.newKeySet() : earlier.verified;
  }

  /** Whether it is this very cohort. */
  public boolean is(Cohort other) {
    return cohort.digest().equals(other.digest());
  }

  /**
   * Derives the masks of the member in a place.
   *
   * @throws Rejection if it is listed falsely, or a partner did not sign its key for this run
   */
  public MaskedMember mask(Member member, int place) {
    Cohort.Member listed = cohort.member(place);
    Rejection.require(
        listed.certificate().members().equals(member.credentials.certificate().members()),
        Reason.BLOCK_INCOMPLETE,
        "the agent is listed in another block than its own");
    Rejection.require(
        listed.runKey().key().equals(member.runKey.publicKey()),
        Reason.FALSE_RUN_KEY,
        "the agent is listed with another key than it enrolled with");
    // Its own signature too, which covers what a block-mate or a pool has said of itself.
    int[] signers =
        IntStream.concat(IntStream.of(ring.partnersOf(place)), IntStream.of(place)).toArray();
    for (int partner : signers) {
      Claim claim = new Claim(cohort.member(partner).key(), cohort.member(partner).runKey());
      if (!verified.contains(claim)) {
        Credentials.checkRunKey(claim.member, claim.runKey, run.digest());
        verified.add(claim);
      }
    }
    Masks masks = ring.masksOf(place, member.runKey, run.digest(), run.protocol());
    return new MaskedMember(run, group, place, member.credentials.key(), masks);
  }
}
