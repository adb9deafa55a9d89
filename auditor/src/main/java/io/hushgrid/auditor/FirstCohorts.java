package io.hushgrid.auditor;

import io.hushgrid.protocol.cohort.Cohort;
import io.hushgrid.protocol.run.RunState;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Certificate;
import io.hushgrid.schemas.message.EnrolmentClosed;
import io.hushgrid.schemas.message.EnrolmentRecord;
import io.hushgrid.schemas.message.Sum;
import io.hushgrid.series.Wording;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Holds a run's first cohorts to the blocks that the aggregator saw enrol. An operator that could
 * choose them could seal one block alone, and read its sums.
 */
final class FirstCohorts {
  /** Each instance of the aggregator signs a list, and again after a restart. */
  private static final int MOST_LISTS = 1024;

  private final RunState run;
  private final Pins pins;
  private final Map<Bytes, EnrolmentClosed> lists = new HashMap<>();
  private final Set<String> sealed = new HashSet<>();

  /** The members of each block that has begun to enrol. */
  private final Map<String, Certificate> begun = new HashMap<>();

  private final Membership members;
  private @Nullable EnrolmentClosed followed;

  FirstCohorts(RunState run, Pins pins, Membership members) {
    this.members = members;
    this.run = run;
    this.pins = pins;
  }

  void take(Sum sum, EnrolmentClosed list, Bytes digest) {
    if (sum.query().equals(run.digest()) && lists.size() < MOST_LISTS) {
      lists.put(digest, list);
    }
  }

  void take(EnrolmentRecord record) {
    begun.putIfAbsent(record.certificate().block(), record.certificate());
  }

  /**
   * It may name any block of its signer's. A refusal of anything later could have been provoked,
   * and so excuses nothing.
   */
  private boolean hasRefused(String block) {
    return Optional.ofNullable(begun.get(block))
        .flatMap(members::refusalIn)
        .filter(point -> point.isBeforeCohortAfter(0))
        .isPresent();
  }

  /** Takes what the operator's first record names as its cause, and says whether that is a list. */
  boolean follows(Bytes digest) {
    if (followed != null || !lists.containsKey(digest)) {
      return false;
    }
    followed = lists.get(digest);
    return true;
  }

  /** A host no longer enrols once one of its groups has a record, so none may come early. */
  void requireClosed() {
    Flaw.require(
        followed != null || !run.protocol().provesEnrolment(),
        "a group was opened before the aggregator had closed enrolment");
  }

  void sealed(Cohort first) {
    first.blocks().forEach(block -> sealed.add(block.certificate().block()));
  }

  /** Refusals can trail, so the verdict waits for the run's end. */
  void check(Findings findings) {
    if (followed == null || sealed.isEmpty()) {
      return;
    }
    for (String block : followed.blocks()) {
      Flaw.require(
          sealed.contains(block) || hasRefused(block) || pins.isRevoked().test(block),
          "block %s enrolled in time and is in no first cohort; if it is revoked, give --authority from the authority's latest directory",
          Wording.quote(block));
    }
    Duration given = run.announcement().terms().enrolmentDeadline();
    Flaw.require(
        followed.everyone() || given.compareTo(pins.leastDeadline()) >= 0,
        "enrolment closed without some members after %s s, and the least that this audit allows is %s s",
        given.toMillis() / 1000.0,
        pins.leastDeadline().toMillis() / 1000.0);
    findings.state("the first cohorts hold every block that the aggregator saw enrol");
  }
}
