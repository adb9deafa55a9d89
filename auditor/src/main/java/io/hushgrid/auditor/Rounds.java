package io.hushgrid.auditor;

import static java.util.Objects.requireNonNull;

import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.cohort.Cohort;
import io.hushgrid.protocol.query.Entries;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Announcement;
import io.hushgrid.schemas.message.Certificate;
import io.hushgrid.schemas.message.Conflict;
import io.hushgrid.schemas.message.Query;
import io.hushgrid.schemas.message.Share;
import io.hushgrid.schemas.message.Sum;
import io.hushgrid.schemas.message.Total;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A group's secure sums: each total against its shares. */
final class Rounds {
  static final String UNKNOWN_QUERY = "it answers a query that the records do not hold";

  private record Accusation(Round round, int place) {}

  private final int periods;
  private final Findings findings;
  private final Map<Bytes, Round> byQuery = new HashMap<>();
  private final List<Accusation> accusations = new ArrayList<>();
  private @Nullable Round open;
  // A second share may trail its round's total, so one more round stays whole.
  private @Nullable Round before;
  private Bytes total = Bytes.EMPTY;

  private String unsummed = "";
  private int latest;

  Rounds(Announcement announcement, Findings findings) {
    this.periods = announcement.grid().horizon().periods();
    this.findings = findings;
  }

  void ask(Query query, Bytes digest, Cohort cohort) {
    if (open != null) {
      requireSummed();
    }
    Flaw.require(
        query.round() == latest + 1, "round %s does not follow round %s", query.round(), latest);

    if (before != null) {
      before.retire();
    }
    before = open;
    open = new Round(query, cohort, periods);
    byQuery.put(digest, open);
    latest = query.round();
    total = Bytes.EMPTY;
    unsummed = "round " + latest + " has no total";
  }

  /** Ends a cohort's rounds. */
  void close() {
    Stream.of(open, before)
        .filter(Objects::nonNull)
        .forEach(round -> requireNonNull(round).retire());
    open = null;
    before = null;
    total = Bytes.EMPTY;
    unsummed = "the cohort has been asked nothing";
  }

  void take(Share share, Envelope record) {
    roundOf(share.query()).take(share, record, findings);
  }

  /** Checks what the aggregator said, and returns the open round's total if that is what it was. */
  Optional<long[]> take(Sum sum, Bytes digest) {
    Round round = roundOf(sum.query());
    Flaw.require(sum.round() == round.query.round(), "its round is not that of its query");
    if (sum.tally() instanceof Conflict conflict) {
      accusations.add(new Accusation(round, conflict.place()));
    }
    if (!(sum.tally() instanceof Total stated)) {
      return Optional.empty();
    }
    Optional<long[]> added = round.total();
    if (added.isPresent() && !Entries.pack(added.get()).equals(stated.entries())) {
      // The aggregator may have counted any of a member's different shares. That member could have
      // made the total anything with one share, so believing it gives no one a new power.
      Cohort.Member member =
          Flaw.requirePresent(
              round.firstEquivocator().orElse(null),
              "the total of round %s is not the sum of its shares",
              sum.round());
      findings.state(
          "agent %s signed two different shares in round %s, whose total is the aggregator's word",
          member.key(), sum.round());
      added = Optional.of(Entries.unpack(stated.entries(), added.get().length));
    }
    if (!round.equals(open) || total.length() > 0) {
      return Optional.empty();
    }
    if (added.isEmpty()) {
      // A total that came too late for the operator may also precede its last share here. It fails
      // only if it is relied on.
      unsummed = round.describeAbsence();
    } else {
      total = digest;
      findings.add(Findings.Count.SUMS, 1);
    }
    return added;
  }

  private Round roundOf(Bytes query) {
    return Flaw.requirePresent(byQuery.get(query), UNKNOWN_QUERY);
  }

  Cohort cohortOf(Sum sum) {
    return roundOf(sum.query()).cohort;
  }

  /** Whether a record is the latest round's total. */
  boolean isTotal(Bytes digest) {
    return digest.equals(total);
  }

  void requireSummed() {
    Flaw.require(total.length() > 0, "%s", latest == 0 ? "no round has been asked" : unsummed);
  }

  /**
   * Checks the accusations that the operator could have acted on, and returns the blocks that they
   * are proven against. An older one is not checked, and so is cause for nothing.
   */
  Set<Certificate> checkConflicts() {
    Set<Certificate> proven = new HashSet<>();
    for (Accusation accused : accusations) {
      if (accused.round.equals(open) || accused.round.equals(before)) {
        int round = accused.round.query.round();
        Flaw.require(
            accused.round.hasEquivocated(accused.place),
            "the aggregator reported two shares from place %s in round %s, and the records do not hold two",
            accused.place,
            round);
        Cohort.Member member = accused.round.cohort.member(accused.place);
        findings.state("agent %s signed two different shares in round %s", member.key(), round);
        proven.add(member.certificate());
      }
    }
    return proven;
  }

  int latest() {
    return latest;
  }
}
