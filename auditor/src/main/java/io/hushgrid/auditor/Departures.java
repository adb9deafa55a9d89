package io.hushgrid.auditor;

import io.hushgrid.protocol.cohort.Cohort;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Protocol;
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
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Whether the blocks that left a cohort gave cause. Sealing again shows the sum of those blocks, so
 * the operator may not choose them. Refusals can trail, so the verdict waits for the run's end.
 */
final class Departures {
  private static final int MOST_REPORTS = 1024;

  /**
   * The blocks that one sealing left out, and the sets of blocks that it had been told were
   * missing.
   */
  private record Resealing(Set<Certificate> departed, List<Set<Certificate>> reports) {}

  private final Terms terms;
  private final Duration leastDeadline;
  private final Set<Bytes> refusing;
  private final Set<Certificate> accused = new HashSet<>();
  private final Set<Certificate> everMissing = new HashSet<>();
  private final Set<Set<Certificate>> reports = new LinkedHashSet<>();
  private final List<Resealing> resealings = new ArrayList<>();
  private int round;

  /** One group's departures. The set of agents that have refused may still grow. */
  Departures(Terms terms, Duration leastDeadline, Set<Bytes> refusing) {
    this.refusing = refusing;
    this.terms = terms;
    this.leastDeadline = leastDeadline;
  }

  /** Notes a block of which one member sent two shares. */
  void accused(Certificate block) {
    accused.add(block);
  }

  /**
   * Notes a group that was left out for failing too often, which its last round must show once
   * more.
   */
  void keptFailing() {
    Flaw.require(
        !reports.isEmpty() || !accused.isEmpty(),
        "the group was left out, though none of it was reported missing");
    reports.stream().findFirst().ifPresent(this::sealedWithout);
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

  void sealedWithout(Set<Certificate> departed) {
    if (!departed.isEmpty()) {
      resealings.add(new Resealing(departed, List.copyOf(reports)));
    }
    reports.clear();
  }

  void check(Findings findings) {
    int departed = 0;
    boolean anyMissing = false;
    for (Resealing resealing : resealings) {
      List<Certificate> silent =
          resealing.departed.stream()
              .filter(
                  block ->
                      !accused.contains(block)
                          && block.members().stream().noneMatch(refusing::contains))
              .toList();
      for (Certificate block : silent) {
        Flaw.require(
            everMissing.contains(block),
            "block "
                + Wording.quote(block.block())
                + " was dropped from the cohort, though none of it was reported missing or refused");
      }
      // Were part of a report enough, the operator could pick one block from many that were late.
      Flaw.require(
          terms.protocol() == Protocol.FIRST
              || silent.isEmpty()
              || resealing.reports.stream()
                  .anyMatch(
                      named -> named.containsAll(silent) && resealing.departed.containsAll(named)),
          "the blocks that were dropped from a cohort are not those of any one report on its last round");
      departed += resealing.departed.size();
      anyMissing |= !silent.isEmpty();
    }
    if (departed > 0) {
      findings.state(
          "each block that left the cohort ("
              + departed
              + " in all) had a member who was missing or refused"
              + (accused.isEmpty() ? "" : ", or sent two shares"));
    }
    if (anyMissing) {
      checkDeadline(findings);
    }
  }

  private void checkDeadline(Findings findings) {
    if (terms.protocol() == Protocol.FIRST) {
      findings.state("protocol 1 cannot show that the missing had time to answer");
      return;
    }
    String given = seconds(terms.roundDeadline());
    Flaw.require(
        terms.roundDeadline().compareTo(leastDeadline) >= 0,
        "blocks were dropped after a deadline of "
            + given
            + ", and the least that this audit allows is "
            + seconds(leastDeadline));
    findings.state("the missing had " + given + " to answer, by the aggregator's clock");
  }

  private static String seconds(Duration time) {
    return Flaw.number(time.toMillis() / 1000.0) + " s";
  }
}
