package io.hushgrid.auditor;

import static java.util.Objects.requireNonNull;

import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.cohort.Cohort;
import io.hushgrid.protocol.run.Absent;
import io.hushgrid.protocol.run.Attendance;
import io.hushgrid.protocol.run.Recorded;
import io.hushgrid.protocol.run.RunState;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.CohortChunk;
import io.hushgrid.schemas.message.EnrolledBlock;
import io.hushgrid.schemas.message.EnrolmentClosed;
import io.hushgrid.schemas.message.EnrolmentRecord;
import io.hushgrid.schemas.message.GroupClosed;
import io.hushgrid.schemas.message.GroupLeftOut;
import io.hushgrid.schemas.message.GroupOpened;
import io.hushgrid.schemas.message.Missing;
import io.hushgrid.schemas.message.Query;
import io.hushgrid.schemas.message.RollCall;
import io.hushgrid.schemas.message.RoundEvent;
import io.hushgrid.schemas.message.Settlement;
import io.hushgrid.schemas.message.Share;
import io.hushgrid.schemas.message.Sum;
import io.hushgrid.schemas.message.Wave;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Follows every group's chain: its cohorts, its rounds, and the cause for each block or group that
 * leaves.
 */
final class GroupsCheck {
  /** A group that has been sealed this often may be left out whole at its next failure. */
  private static final int MOST_SEALS = 8;

  private final Membership members;
  private final FirstCohorts firstCohorts;
  private final RunState state;
  private final Pins pins;
  private final Findings findings;
  private final Attendance attendance;
  private final Map<Integer, Group> groups = new TreeMap<>();
  private @Nullable FleetSums sums;
  private boolean regrouped;
  private Bytes reliedOn = Bytes.EMPTY;

  private final class Group {
    final Rounds rounds = new Rounds(state.announcement(), findings);
    final Departures departures =
        new Departures(state.announcement().terms(), pins.leastDeadline(), members::refusalIn);
    @Nullable Cohort cohort;
    int seals;
    boolean leftOut;
  }

  GroupsCheck(RunState state, Pins pins, Findings findings) {
    this.state = state;
    this.pins = pins;
    this.findings = findings;
    members = new Membership(state.announcement(), state.digest(), findings);
    attendance = new Attendance(state.announcement());
    firstCohorts = new FirstCohorts(state, pins, members);
  }

  void take(EnrolmentRecord record, Bytes member) {
    members.take(record, member);
    firstCohorts.take(record);
  }

  void take(Share share, Envelope record) {
    asked(share.group()).rounds.take(share, record);
  }

  void take(Sum sum, Bytes digest) {
    if (sum.tally() instanceof EnrolmentClosed list) {
      firstCohorts.take(sum, list, digest);
      return;
    }
    Group group = asked(sum.group());
    Optional<long[]> total = group.rounds.take(sum, digest);
    if (state.outcome().isEmpty() && !regrouped && !group.leftOut) {
      total.ifPresent(entries -> sums().group(sum.group()).learn(entries));
    }
    if (total.isPresent()) {
      group.departures.summed();
    }
    if (sum.tally() instanceof Missing missing) {
      group.departures.missing(sum.round(), group.rounds.cohortOf(sum), missing);
    }
  }

  private Group asked(int number) {
    return Flaw.requirePresent(groups.get(number), Rounds.UNKNOWN_QUERY);
  }

  /** Checks a record of a group's chain, which the run's state has taken. */
  void take(int number, RoundEvent event, Bytes digest) {
    firstCohorts.requireClosed();
    Group group = groups.computeIfAbsent(number, unused -> new Group());
    if (event instanceof GroupOpened) {
      Flaw.require(state.round() == 0, "a group is opened after the first round");
    } else if (event instanceof CohortChunk) {
      end(group);
      state.group(number).cohort().ifPresent(cohort -> seal(group, cohort));
    } else if (event instanceof Query query) {
      group.rounds.ask(query, digest, sums().group(number).cohort);
      sums().requirePossible();
      sums().group(number).asked(query);
      group.departures.asked(query.round());
    } else if (event instanceof RollCall call) {
      Flaw.require(
          call.round() == group.rounds.latest(), "the roll call is not for the latest round");
    } else if (event instanceof Wave wave) {
      requireSummed();
      sums().group(number).committed(wave);
    } else if (event instanceof Settlement settlement) {
      requireSummed();
      sums().settled(number, new Recorded<>(settlement, digest));
    } else if (event instanceof GroupClosed closed && closed.leftOut() != null) {
      leaveOut(number, group, closed.leftOut());
    }
  }

  private void seal(Group group, Cohort cohort) {
    if (group.cohort == null) {
      firstCohorts.sealed(cohort);
    }
    group.departures.sealedWithout(members.seal(cohort, group.cohort));
    group.cohort = cohort;
    group.seals++;
  }

  private void leaveOut(int number, Group group, GroupLeftOut why) {
    Flaw.require(
        why.group() == number && sums != null && group.cohort != null,
        "it leaves out a group that has not been asked");
    end(group);
    if (why.impossible()) {
      String sum =
          Flaw.requirePresent(
              requireNonNull(sums).group(number).impossible().orElse(null),
              "group %s was left out for an impossible sum, and its sums are possible",
              number);
      findings.state("group %s was left out for %s", number, sum);
    } else if (why.fault() != null) {
      Flaw.require(
          requireNonNull(sums).group(number).shows(why.fault(), state.group(number).waves()),
          "group %s was left out for %s, and its last sum does not show that",
          number,
          why.fault().label());
      findings.state(
          "group %s was left out for %s, which its last sum shows", number, why.fault().label());
    } else if (group.seals >= MOST_SEALS && group.departures.hasFailed()) {
      group.departures.keptFailing();
    } else {
      group.departures.closedWith(
          requireNonNull(group.cohort).blocks().stream()
              .map(EnrolledBlock::certificate)
              .collect(Collectors.toSet()));
    }
    group.leftOut = true;
  }

  private void end(Group group) {
    if (state.protocol().hasGroups()) {
      group.departures.sentTwoShares(group.rounds.checkConflicts());
    }
    group.rounds.close();
    regrouped = true;
  }

  /** Checks the total that a record of the operator's names as the latest that it has taken. */
  void reliedOn(Bytes digest) {
    if (!digest.equals(reliedOn) && latestRound() == 0 && firstCohorts.follows(digest)) {
      reliedOn = digest;
    } else if (!digest.equals(reliedOn)) {
      requireSummed();
      Flaw.require(
          groups.values().stream().anyMatch(group -> group.rounds.isTotal(digest)),
          "it relies on another total than that of round %s",
          latestRound());
      reliedOn = digest;
    }
  }

  /** Checks that every group has its total for the latest round. */
  void requireSummed() {
    int round = latestRound();
    Flaw.require(round > 0, "no round has been asked");
    groups.forEach(
        (number, group) -> {
          if (!group.leftOut) {
            group.rounds.requireSummed();
            Flaw.require(
                group.rounds.latest() == round, "group %s was not asked round %s", number, round);
          }
        });
  }

  private int latestRound() {
    return groups.values().stream().mapToInt(group -> group.rounds.latest()).max().orElse(0);
  }

  /** Checks the causes of all departures, and the last round. */
  void finish(boolean failed) {
    firstCohorts.check(findings);
    groups.values().forEach(group -> group.departures.check(findings));
    if (failed) {
      groups.values().forEach(group -> group.rounds.checkConflicts());
    } else {
      requireSummed();
    }
  }

  /** The sums of the cohorts that are now in the run. */
  FleetSums sums() {
    if (sums == null || regrouped) {
      Flaw.require(!state.cohorts().isEmpty(), "no cohort is sealed");
      FleetSums earlier = sums;
      sums = new FleetSums(state, absent(), findings);
      if (earlier != null && state.protocol().keepsSumsOfWholeGroups()) {
        sums.inherit(earlier);
      }
      regrouped = false;
    }
    return sums;
  }

  /** The known members that are in no cohort. */
  Absent absent() {
    return attendance.absentFrom(state.cohorts().values());
  }
}
