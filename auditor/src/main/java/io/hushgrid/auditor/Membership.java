package io.hushgrid.auditor;

import io.hushgrid.protocol.cohort.Cohort;
import io.hushgrid.protocol.crypto.RunKey;
import io.hushgrid.protocol.identity.Credentials;
import io.hushgrid.protocol.identity.Enrolments;
import io.hushgrid.protocol.identity.Trust;
import io.hushgrid.protocol.run.RefusalPoint;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Announcement;
import io.hushgrid.schemas.message.Certificate;
import io.hushgrid.schemas.message.EnrolledBlock;
import io.hushgrid.schemas.message.EnrolmentRecord;
import io.hushgrid.schemas.message.Refusal;
import io.hushgrid.schemas.message.SignedRunKey;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Who enrolled, and who was sealed into each cohort. */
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
  private final Map<Bytes, RefusalPoint> refusing = new HashMap<>();

  Membership(Announcement announcement, Bytes digest, Findings findings) {
    this.announcement = announcement;
    this.digest = digest;
    this.findings = findings;
    trust = new Trust(announcement.authority(), Set.of());
  }

  void take(EnrolmentRecord record, Bytes agent) {
    Optional<Bytes> runKeyClass =
        Enrolments.check(record, agent, digest, trust, announcement.announcedAt());
    Flaw.require(
        enrolled.size() + refusing.size() < MOST_ENTRIES,
        "more agents have spoken than an audit can hold");
    if (record.event() instanceof SignedRunKey runKey) {
      Enrolled first =
          enrolled.putIfAbsent(agent, new Enrolled(runKey, runKeyClass.orElseThrow(), false));
      if (first != null && first.runKey.equals(runKey)) {
        findings.add(Findings.Count.DUPLICATES, 1);
      } else if (first != null) {
        enrolled.put(agent, new Enrolled(first.runKey, first.equivalenceClass, true));
      }
    } else if (record.event() instanceof Refusal refusal) {
      refusing.merge(agent, RefusalPoint.of(refusal), RefusalPoint::earlier);
    }
  }

  /** Checks a group's cohort, and returns the blocks that have left the one before it. */
  Set<Certificate> seal(Cohort next, @Nullable Cohort before) {
    Flaw.require(
        announcement.grid().nodeNumber(next.node()) >= 0
            && next.blocks().stream()
                .allMatch(block -> block.certificate().node().equals(next.node())),
        "the cohort's blocks are not all at one node of the grid");
    next.certify(trust, announcement.announcedAt());
    Map<Bytes, Bytes> holders = new HashMap<>();
    for (int place = 0; place < next.size(); place++) {
      Cohort.Member member = next.member(place);
      Bytes other = holders.put(runKeyClassOf(member), member.key());
      if (other != null) {
        throw new Flaw(
            "agents %s and %s are in the cohort with equivalent run keys", other, member.key());
      }
    }
    findings.add(Findings.Count.COHORTS, 1);
    if (before == null) {
      findings.add(Findings.Count.CERTIFICATES, next.blocks().size());
      return Set.of();
    }
    Set<EnrolledBlock> stayed = new HashSet<>(next.blocks());
    Flaw.require(
        new HashSet<>(before.blocks()).containsAll(stayed),
        "the cohort has a block that the one before it did not");
    return before.blocks().stream()
        .filter(block -> !stayed.contains(block))
        .map(EnrolledBlock::certificate)
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  private Bytes runKeyClassOf(Cohort.Member member) {
    Enrolled first = enrolled.get(member.key());
    if (first != null && first.runKey.equals(member.runKey())) {
      return first.equivalenceClass;
    }
    Flaw.require(
        first != null && first.hasOthers,
        "agent %s is in the cohort, and no enrolment of it has that run key",
        member.key());
    Credentials.checkRunKey(member.key(), member.runKey(), digest);
    return RunKey.equivalenceClass(member.runKey().key());
  }

  /** The earliest refusal so far by any member of a block. */
  Optional<RefusalPoint> refusalIn(Certificate block) {
    return block.members().stream()
        .flatMap(member -> Optional.ofNullable(refusing.get(member)).stream())
        .reduce(RefusalPoint::earlier);
  }
}
