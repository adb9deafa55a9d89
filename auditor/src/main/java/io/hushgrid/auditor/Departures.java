package io.hushgrid.auditor;

import io.hushgrid.protocol.cohort.Cohort;
import io.hushgrid.protocol.run.RefusalPoint;
import io.hushgrid.schemas.message.Certificate;
import io.hushgrid.schemas.message.Missing;
import io.hushgrid.schemas.message.Terms;
import io.hushgrid.series.Wording;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Whether the blocks that left a cohort gave cause. Sealing again shows the sum of those blocks, so
 * the operator may not choose them. Refusals can trail, so the verdict waits for the run's end.
 */
final class Departures {
  private static final int MOST_REPORTS = 1024;

  /**
   * The blocks that left at one time, and what was known then.
   *
   * @param round The group's last round before they left.
   * @param sealedAgain Whether a cohort followed; if not, the whole group left.
   * @param accepted Whether every member had answered in a cohort of that size.
   * @param accused The blocks that were proven to have sent two shares.
   * @param reports The sets of blocks that were reported missing in that round.
   */
  private record Departure(
      Set<Certificate> blocks,
      int round,
      boolean sealedAgain,
      boolean accepted,
      Set<Certificate> accused,
      List<Set<Certificate>> reports) {}

  private final Terms terms;
  private final Duration leastDeadline;
  private final Function<Certificate, Optional<RefusalPoint>> refusals;
  private final Set<Certificate> accused = new HashSet<>();
  private final Set<Certificate> everMissing = new HashSet<>();
  private final Set<Set<Certificate>> reports = new LinkedHashSet<>();
  private final List<Departure> departures = new ArrayList<>();
  private int round;
  private boolean accepted;

  /**
   * One group's departures.
   *
   * @param refusals gives each block's earliest refusal, and is asked only at the run's end
   */
  Departures(
      Terms terms, Duration leastDeadline, Function<Certificate, Optional<RefusalPoint>> refusals) {
    this.refusals = refusals;
    this.terms = terms;
    this.leastDeadline = leastDeadline;
  }

  /** Notes blocks of the cohort that is ending, of which the records hold a member's two shares. */
  void sentTwoShares(Set<Certificate> blocks) {
    accused.addAll(blocks);
  }

  /** Notes that every member has answered a round. */
  void summed() {
    accepted = true;
  }

  /** Whether the cohort's last round had a member who was missing or sent two shares. */
  boolean hasFailed() {
    return !reports.isEmpty() || !accused.isEmpty();
  }

  /** Notes a group that was left out for failing too often, and once more in its last round. */
  void keptFailing() {
    reports.stream().findFirst().ifPresent(this::closedWith);
  }

  void asked(int newRound) {
    round = newRound;
    reports.clear();
  }

  void missing(int reportedRound, Cohort cohort, Missing report) {
    Set<Certificate> blocks =
        BitSet.valueOf(report.places().buffer()).stream()
            .filter(place -> place < cohort.size())
            .mapToObj(place -> cohort.member(place).certificate())
            .collect(Collectors.toSet());
    everMissing.addAll(blocks);
    if (reportedRound == round && reports.add(blocks) && reports.size() > MOST_REPORTS) {
      reports.remove(reports.iterator().next());
    }
  }

  /** Notes a new cohort, which lacks these blocks. */
  void sealedWithout(Set<Certificate> blocks) {
    leave(blocks, true);
  }

  /** Notes that the group was left out on account of these blocks. */
  void closedWith(Set<Certificate> blocks) {
    leave(blocks, false);
  }

  private void leave(Set<Certificate> blocks, boolean sealedAgain) {
    if (!blocks.isEmpty()) {
      departures.add(
          new Departure(
              blocks, round, sealedAgain, accepted, Set.copyOf(accused), List.copyOf(reports)));
      accepted = false;
    }
    reports.clear();
    accused.clear();
  }

  void check(Findings findings) {
    boolean anyMissing = false;
    for (Departure departure : departures) {
      List<Certificate> silent =
          departure.blocks.stream().filter(block -> !gaveCause(block, departure)).toList();
      checkReported(silent, departure);
      anyMissing |= !silent.stream().allMatch(block -> wouldNotAnswer(block, departure));
    }
    if (!departures.isEmpty()) {
      findings.state(
          "each block that left the cohort (%s in all) had a member who was missing or refused%s",
          departures.stream().mapToInt(departure -> departure.blocks.size()).sum(),
          departures.stream().allMatch(one -> one.accused.isEmpty()) ? "" : ", or sent two shares");
    }
    if (anyMissing) {
      checkDeadline(findings);
    }
  }

  /** Whether a block's own records are cause enough, with no report that it was missing. */
  private boolean gaveCause(Certificate block, Departure departure) {
    Predicate<RefusalPoint> inTime =
        point ->
            departure.sealedAgain
                ? point.isBeforeCohortAfter(departure.round)
                : point.isUpTo(departure.round);
    return departure.accused.contains(block) || refusals.apply(block).filter(inTime).isPresent();
  }

  /**
   * Whether a missing block refused a cohort's size in that round, and is not known to have
   * accepted that size. More time would not have brought its shares.
   */
  private boolean wouldNotAnswer(Certificate block, Departure departure) {
    return !departure.accepted
        && refusals.apply(block).filter(point -> point.isUpTo(departure.round)).isPresent();
  }

  private void checkReported(List<Certificate> silent, Departure departure) {
    for (Certificate block : silent) {
      Flaw.require(
          everMissing.contains(block),
          "block %s was dropped from the cohort, though none of it was reported missing or had refused by then",
          Wording.quote(block.block()));
    }
    // Were part of a report enough, the operator could pick one block from many that were late.
    Flaw.require(
        !terms.protocol().provesAbsence()
            || silent.isEmpty()
            || departure.reports.stream()
                .anyMatch(
                    named -> named.containsAll(silent) && departure.blocks.containsAll(named)),
        "the blocks that were dropped from a cohort are not those of any one report on its last round");
  }

  private void checkDeadline(Findings findings) {
    if (!terms.protocol().provesAbsence()) {
      findings.state("protocol 1 cannot show that the missing had time to answer");
      return;
    }
    double given = terms.roundDeadline().toMillis() / 1000.0;
    Flaw.require(
        terms.roundDeadline().compareTo(leastDeadline) >= 0,
        "blocks were dropped after a deadline of %s s, and the least that this audit allows is %s s",
        given,
        leastDeadline.toMillis() / 1000.0);
    findings.state("the missing had %s s to answer, by the aggregator's clock", given);
  }
}
