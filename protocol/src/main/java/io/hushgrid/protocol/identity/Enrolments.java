package io.hushgrid.protocol.identity;

import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.crypto.RunKey;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Certificate;
import io.hushgrid.schemas.message.EnrolmentRecord;
import io.hushgrid.schemas.message.SignedRunKey;
import java.time.Instant;
import java.util.Optional;

/** What makes a record of the enrolments topic count. */
public final class Enrolments {
  private static final int MOST_FOLLOWING_BYTES = 32;

  private Enrolments() {}

  /**
   * Checks that a certified agent spoke of this run.
   *
   * @param agent the key that signed the record
   * @param announcement the digest of the run's announcement
   * @return the {@link RunKey#equivalenceClass} of its run key, if it enrols with one
   * @throws Rejection if not
   */
  public static Optional<Bytes> check(
      EnrolmentRecord record, Bytes agent, Bytes announcement, Trust trust, Instant announcedAt) {
    Rejection.require(
        record.announcement().equals(announcement),
        Reason.FOREIGN,
        "the enrolment is for another announcement");
    trust.check(record.certificate(), announcedAt);
    Rejection.require(
        record.group() == record.certificate().group(),
        Reason.UNCERTIFIED,
        "the block is in another group");
    Rejection.require(
        record.certificate().members().contains(agent),
        Reason.UNCERTIFIED,
        "the certificate does not list the signer");
    if (record.event() instanceof SignedRunKey runKey) {
      Credentials.checkRunKey(agent, runKey, announcement);
      checkCount(record.certificate(), runKey);
      // In a cohort, an unusable key would make all its honest partners refuse the run.
      return Optional.of(RunKey.equivalenceClass(runKey.key()));
    }
    return Optional.empty();
  }

  /**
   * Checks the number of households that a member gives.
   *
   * @throws Rejection if its certificate does not allow it
   */
  public static void checkCount(Certificate block, SignedRunKey runKey) {
    Rejection.require(
        block.isPool()
            ? runKey.agents() >= 1 && runKey.agents() <= block.mostAgents()
            : runKey.agents() == 0,
        Reason.OVER_CEILING,
        "the member is not certified for that many households");
    Rejection.require(
        runKey.following().length() <= MOST_FOLLOWING_BYTES,
        Reason.OVERSIZED,
        "the name of its plans is longer than a digest");
  }
}
