package io.hushgrid.auditor;

import io.hushgrid.protocol.cohort.Cohort;
import io.hushgrid.protocol.crypto.Hash;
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
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Who enrolled, who was sealed into each cohort, and whether those who left gave cause. */
final class Membership {
  private record Enrolled(Bytes agent, SignedRunKey runKey) {}

  private final Announcement announcement;
  private final Bytes digest;
  private final Findings findings;
  private final Trust trust;
  private final Set<Enrolled> enrolled = new HashSet<>();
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
    Enrolments.check(record, agent, digest, trust, announcement.announcedAt());
    if (record.event() instanceof SignedRunKey runKey) {
      findings.add(Findings.Count.DUPLICATES, enrolled.add(new Enrolled(agent, runKey)) ? 0 : 1);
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
    for (int place = 0; place < next.size(); place++) {
      Cohort.Member member = next.member(place);
      if (!enrolled.contains(new Enrolled(member.key(), member.runKey()))) {
        throw new Flaw(
            "agent "
                + Hash.fingerprint(member.key())
                + " is in the cohort, and no enrolment of it has that run key");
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
