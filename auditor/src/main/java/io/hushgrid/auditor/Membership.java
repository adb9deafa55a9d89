package io.hushgrid.auditor;

import io.hushgrid.protocol.cohort.Cohort;
import io.hushgrid.protocol.crypto.Hash;
import io.hushgrid.protocol.crypto.RunKey;
import io.hushgrid.protocol.identity.Credentials;
import io.hushgrid.protocol.identity.Enrolments;
import io.hushgrid.protocol.identity.Trust;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Announcement;
import io.hushgrid.schemas.message.Certificate;
import io.hushgrid.schemas.message.EnrolledBlock;
import io.hushgrid.schemas.message.EnrolmentRecord;
import io.hushgrid.schemas.message.Missing;
import io.hushgrid.schemas.message.SignedRunKey;
import io.hushgrid.series.Wording;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Who enrolled, who was sealed into each cohort, and whether those who left gave cause. */
final class Membership {
  /**
   * Twice as many agents as a cohort can hold would each have to enrol and refuse to reach this.
   */
  private static final int MOST_ENTRIES = 4 * Cohort.MAX_SIZE;

  /** An agent's first run key. Later ones are not kept, since an agent can sign any number. */
  private record Enrolled(SignedRunKey runKey, Bytes equivalenceClass, boolean hasOthers) {}

  private final Announcement announcement;
  private final Bytes digest;
  private final Findings findings;
  private final Trust trust;
  private final Map<Bytes, Enrolled> enrolled = new HashMap<>();
  private final Set<Bytes> missingOrRefusing = new HashSet<>();
  private final List<Certificate> departed = new ArrayList<>();
  private @Nullable Cohort cohort;
  private int known;

  Membership(Announcement announcement, Bytes digest, Findings findings) {
    this.announcement = announcement;
    this.digest = digest;
    this.findings = findings;
    trust = new Trust(announcement.authority(), Set.of());
    known = announcement.fleetSize();
  }

  void take(EnrolmentRecord record, Bytes agent) {
    Optional<Bytes> runKeyClass =
        Enrolments.check(record, agent, digest, trust, announcement.announcedAt());
    Flaw.require(
        enrolled.size() + missingOrRefusing.size() < MOST_ENTRIES,
        "more agents have spoken than an audit can hold");
    if (record.event() instanceof SignedRunKey runKey) {
      Enrolled first =
          enrolled.putIfAbsent(agent, new Enrolled(runKey, runKeyClass.orElseThrow(), false));
      if (first != null && first.runKey.equals(runKey)) {
        findings.add(Findings.Count.DUPLICATES, 1);
      } else if (first != null) {
        enrolled.put(agent, new Enrolled(first.runKey, first.equivalenceClass, true));
      }
    } else {
      missingOrRefusing.add(agent);
    }
  }

  void missing(Cohort asked, Missing report) {
    BitSet.valueOf(report.places().buffer()).stream()
        .filter(place -> place < asked.size())
        .forEach(place -> missingOrRefusing.add(asked.member(place).key()));
  }

  void seal(Cohort next) {
    next.certify(trust, announcement.announcedAt());
    Map<Bytes, Bytes> holders = new HashMap<>();
    for (int place = 0; place < next.size(); place++) {
      Cohort.Member member = next.member(place);
      Bytes other = holders.put(runKeyClassOf(member), member.key());
      if (other != null) {
        throw new Flaw(
            "agents "
                + Hash.fingerprint(other)
                + " and "
                + Hash.fingerprint(member.key())
                + " are in the cohort with equivalent run keys");
      }
    }
    if (cohort == null) {
      findings.add(Findings.Count.CERTIFICATES, next.blocks().size());
    } else {
      Set<EnrolledBlock> stayed = new HashSet<>(next.blocks());
      Flaw.require(
          new HashSet<>(cohort.blocks()).containsAll(stayed),
          "the cohort has a block that the one before it did not");
      cohort.blocks().stream()
          .filter(block -> !stayed.contains(block))
          .forEach(block -> departed.add(block.certificate()));
    }
    cohort = next;
    known = Math.max(known, next.size());
    findings.add(Findings.Count.COHORTS, 1);
  }

  private Bytes runKeyClassOf(Cohort.Member member) {
    Enrolled first = enrolled.get(member.key());
    if (first != null && first.runKey.equals(member.runKey())) {
      return first.equivalenceClass;
    }
    Flaw.require(
        first != null && first.hasOthers,
        "agent "
            + Hash.fingerprint(member.key())
            + " is in the cohort, and no enrolment of it has that run key");
    Credentials.checkRunKey(member.key(), member.runKey(), digest);
    return RunKey.equivalenceClass(member.runKey().key());
  }

  int leftOut() {
    return known - (cohort == null ? 0 : cohort.size());
  }

  /**
   * Sealing again shows the sum of the blocks that left, so the operator may not choose them.
   * Refusals can trail, so this waits for the end.
   */
  void checkDepartures() {
    for (Certificate block : departed) {
      Flaw.require(
          block.members().stream().anyMatch(missingOrRefusing::contains),
          "block "
              + Wording.quote(block.block())
              + " was dropped from the cohort, though none of it was reported missing or refused");
    }
    if (!departed.isEmpty()) {
      findings.state(
          "each block that left the cohort ("
              + departed.size()
              + " in all) had a member who was missing or refused");
    }
  }
}
