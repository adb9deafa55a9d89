package io.hushgrid.system.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.hushgrid.agent.device.Flexibility;
import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.RunConditions;
import io.hushgrid.agent.flex.AnswerSum;
import io.hushgrid.agent.flex.UnpackedQuestion;
import io.hushgrid.agent.host.AgentPolicy;
import io.hushgrid.agent.host.AgentSchedule;
import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.cohort.Cohort;
import io.hushgrid.protocol.crypto.RunKey;
import io.hushgrid.protocol.query.Curvature;
import io.hushgrid.protocol.query.Entries;
import io.hushgrid.protocol.run.GroupState;
import io.hushgrid.protocol.run.PlannedTotal;
import io.hushgrid.protocol.run.RunState;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Announcement;
import io.hushgrid.schemas.message.Candidates;
import io.hushgrid.schemas.message.CohortChunk;
import io.hushgrid.schemas.message.Confirmation;
import io.hushgrid.schemas.message.Conflict;
import io.hushgrid.schemas.message.CutRecord;
import io.hushgrid.schemas.message.EnrolmentRecord;
import io.hushgrid.schemas.message.GroupClosed;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.MasterSolved;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.PlanFound;
import io.hushgrid.schemas.message.Query;
import io.hushgrid.schemas.message.Question;
import io.hushgrid.schemas.message.Refusal;
import io.hushgrid.schemas.message.RoundRecord;
import io.hushgrid.schemas.message.Share;
import io.hushgrid.schemas.message.SignedRunKey;
import io.hushgrid.schemas.message.Sum;
import io.hushgrid.schemas.message.Total;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Sees everything, private or not, and checks the invariants as each record is sent or committed.
 */
final class Invariants {
  /** One run, as its committed records tell it. */
  static final class RunRecord {
    Announcement announcement;
    Truth truth;
    Outcome outcome;
    RunState run;
    Bytes firstRunKey;

    /** How often the group that was sealed most often has been. */
    int seals;

    int round;
    boolean lie;

    final Map<Integer, Integer> sealsOf = new TreeMap<>();

    /**
     * The households in each place of each group. Questions must come to them once each and in
     * order.
     */
    final Map<Integer, List<List<Flexibility>>> members = new HashMap<>();

    /** The cohorts into whose sums a false share may have entered. */
    final Set<Bytes> spoilt = new HashSet<>();

    final Map<Bytes, List<Household>> frozen = new HashMap<>();
    final Map<String, AgentSchedule> adopted = new HashMap<>();
    final Map<Bytes, String> refusals = new HashMap<>();
    final Set<Bytes> answeredQueries = new HashSet<>();

    /** What some households draw over a horizon by this run's plan, if it has one for them. */
    double[] scheduledKw(List<Household> homes, Horizon horizon) {
      double[] kw = new double[horizon.periods()];
      homes.stream()
          .flatMap(home -> Stream.ofNullable(adopted.get(home.id())))
          .flatMap(schedule -> schedule.devices().stream())
          .forEach(device -> Arrays.setAll(kw, t -> kw[t] + device.kw()[t]));
      return adopted.isEmpty() ? kw : movedTo(horizon, kw);
    }

    double[] movedTo(Horizon horizon, double[] kw) {
      Horizon own = announcement.grid().horizon();
      return PlannedTotal.over(List.of(new PlannedTotal(own.start(), own.step(), kw)), horizon);
    }
  }

  /**
   * The members' plain answers. There are none once a wave stands, since patterns are drawn from
   * secret seeds.
   */
  private record Asked(Query query, List<long[]> answers) {}

  private record Slot(Bytes agent, String runId, int round) {}

  private record Reading(Horizon horizon, String agentId) {}

  private final Members members;
  private final Map<String, RunRecord> stories = new HashMap<>();
  private final Map<Reading, Household> readings = new HashMap<>();
  private final Map<Bytes, Asked> queries = new HashMap<>();
  private final Map<Slot, Bytes> shares = new HashMap<>();
  private final Set<Bytes> spoiltQueries = new HashSet<>();
  private final boolean allowsChain;

  /** Whether a held total may be false, and with it the plan that serves that total. */
  private boolean bentCandidates;

  Invariants(Members members, AgentPolicy policy) {
    allowsChain = policy.methods().contains(Method.CHAIN);
    this.members = members;
  }

  /** The run before this one; one with no records if there is none. */
  RunRecord before(String runId) {
    return runId.equals(Simulation.SECOND_RUN) ? seenRun(Simulation.FIRST_RUN) : new RunRecord();
  }

  /** Notes a share that may not be the true one, and gives its question. */
  Question bent(Share share) {
    spoiltQueries.add(share.query());
    Question question = queries.get(share.query()).query.question();
    bentCandidates |= question instanceof Candidates;
    return question;
  }

  RunRecord seenRun(String runId) {
    return stories.computeIfAbsent(runId, unused -> new RunRecord());
  }

  Optional<Outcome> outcome(String runId) {
    return Optional.ofNullable(seenRun(runId).outcome);
  }

  void read(Horizon horizon, Household household) {
    readings.put(new Reading(horizon, household.id()), household);
  }

  void lied(Share share, boolean counted) {
    seenRun(share.runId()).lie = true;
    if (counted) {
      spoiltQueries.add(share.query());
      seenRun(share.runId()).spoilt.add(queries.get(share.query()).query.cohort());
    }
  }

  /** An honest agent's record, which an eavesdropper may see even if it is never committed. */
  void sent(Envelope record) {
    if (record.topic().equals(Topic.SHARES)) {
      noMaskHidesTwoValues(record.peek(Topic.SHARES), record);
      return;
    }
    EnrolmentRecord enrolment = record.peek(Topic.ENROLMENTS);
    RunRecord seenRun = seenRun(enrolment.runId());
    if (enrolment.event() instanceof Refusal refusal) {
      assertThat(seenRun.refusals.computeIfAbsent(record.signer(), agent -> refusal.reason()))
          .as("an agent keeps to its reason")
          .isEqualTo(refusal.reason());
    } else {
      seenRun.frozen.putIfAbsent(
          record.signer(),
          members.householdsOf(record.signer()).stream()
              .map(
                  home ->
                      readings.get(new Reading(seenRun.announcement.grid().horizon(), home.id())))
              .toList());
    }
  }

  private void noMaskHidesTwoValues(Share share, Envelope record) {
    seenRun(share.runId()).answeredQueries.add(share.query());
    assertThat(
            shares.computeIfAbsent(
                new Slot(record.signer(), share.runId(), share.round()), slot -> record.digest()))
        .as("no mask hides two values")
        .isEqualTo(record.digest());
    Asked asked = queries.get(share.query());
    if (asked != null && !asked.answers.isEmpty()) {
      assertThat(share.masked().equals(Entries.pack(asked.answers.get(share.place()))))
          .as("only a pool that is its whole cohort answers in the clear")
          .isEqualTo(asked.answers.size() == 1);
    }
  }

  void committed(Envelope record) {
    if (record.isRoundRecord()) {
      follow(record.peekRoundRecord(), record);
    } else if (record.topic().equals(Topic.SUMS)) {
      eachSumIsThePlainSum(record.peek(Topic.SUMS));
    } else if (record.topic().equals(Topic.CUTS)) {
      boundsAreTrue(record.peek(Topic.CUTS));
    } else if (record.topic().equals(Topic.ENROLMENTS)) {
      EnrolmentRecord enrolment = record.peek(Topic.ENROLMENTS);
      RunRecord seenRun = seenRun(enrolment.runId());
      if (seenRun.firstRunKey == null && enrolment.event() instanceof SignedRunKey runKey) {
        seenRun.firstRunKey = runKey.key();
      }
    }
  }

  private void follow(RoundRecord record, Envelope envelope) {
    RunRecord seenRun = seenRun(record.runId());
    Bytes digest = envelope.digest();
    // Either throws if the operator forks the run, or goes on after its end.
    if (seenRun.run == null) {
      seenRun.run = RunState.announcedBy(record, envelope);
    } else {
      seenRun.run.append(record, envelope);
    }
    if (record.event() instanceof Announcement announcement) {
      seenRun.announcement = announcement;
    } else if (record.event() instanceof CohortChunk) {
      Cohort cohort = seenRun.run.group(record.group()).cohort().orElseThrow();
      assertThat(
              IntStream.range(0, cohort.size())
                  .mapToObj(place -> RunKey.equivalenceClass(cohort.member(place).runKey().key())))
          .as("no cohort holds a copied run key")
          .doesNotHaveDuplicates();
      seenRun.seals =
          Math.max(seenRun.seals, seenRun.sealsOf.merge(record.group(), 1, Integer::sum));
      seenRun.truth = new Truth(seenRun, before(record.runId()), members);
      RunConditions stated =
          RunConditions.of(
              seenRun.announcement.grid(), seenRun.announcement.terms(), Duration.ZERO);
      RunConditions conditions = allowsChain ? stated : stated.withoutChain();
      seenRun.members.put(
          record.group(),
          IntStream.range(0, cohort.size())
              .mapToObj(
                  place ->
                      seenRun.frozen.get(cohort.member(place).key()).stream()
                          .map(home -> home.flexibility(conditions, cohort.fixedPoint(), null))
                          .toList())
              .toList());
    } else if (record.event() instanceof GroupClosed closed && closed.leftOut() != null) {
      seenRun.truth = new Truth(seenRun, before(record.runId()), members);
    } else if (record.event() instanceof Query query) {
      queries.put(
          digest, new Asked(query, plainAnswers(seenRun, record.group(), query.question())));
      seenRun.round = query.round();
    } else if (record.event() instanceof Outcome outcome) {
      seenRun.outcome = outcome;
    }
  }

  private List<long[]> plainAnswers(RunRecord seenRun, int number, Question question) {
    GroupState group = seenRun.run.group(number);
    Cohort cohort = group.cohort().orElseThrow();
    Horizon horizon = seenRun.announcement.grid().horizon();
    UnpackedQuestion ask =
        question instanceof Confirmation confirmation
            ? UnpackedQuestion.of(
                group.settlement().orElseThrow().message().disaggregation(),
                confirmation.bills(),
                horizon.periods())
            : UnpackedQuestion.of(question, horizon.periods());
    List<long[]> answers = new ArrayList<>();
    for (int place = 0; group.waves().isEmpty() && place < cohort.size(); place++) {
      AnswerSum sum = new AnswerSum(ask.codec());
      seenRun.members.get(number).get(place).forEach(home -> home.addTo(sum, ask));
      long[] answer = sum.answer(Curvature.MOST_NARROW);
      double[] standingKw =
          before(seenRun.run.runId())
              .scheduledKw(seenRun.frozen.get(cohort.member(place).key()), horizon);
      ask.codec()
          .survey()
          .ifPresent(survey -> survey.addStanding(answer, cohort.fixedPoint(), standingKw));
      answers.add(answer);
    }
    return answers;
  }

  private void eachSumIsThePlainSum(Sum sum) {
    assertThat(!(sum.tally() instanceof Conflict) || seenRun(sum.runId()).lie)
        .as("no honest agent is accused")
        .isTrue();
    if (sum.tally() instanceof Total total
        && queries.containsKey(sum.query())
        && !queries.get(sum.query()).answers.isEmpty()
        && !spoiltQueries.contains(sum.query())) {
      List<long[]> answers = queries.get(sum.query()).answers;
      long[] plain = new long[answers.get(0).length];
      Arrays.setAll(plain, i -> answers.stream().mapToLong(answer -> answer[i]).sum());
      assertThat(total.entries()).as("each sum is the plain sum").isEqualTo(Entries.pack(plain));
    }
  }

  private void boundsAreTrue(CutRecord record) {
    Truth truth = seenRun(record.runId()).truth;
    if (record.event() instanceof MasterSolved solved) {
      assertThat(solved.infeasible() && truth.isFeasible())
          .as("no plan is ruled out that exists")
          .isFalse();
      if (solved.lowerBound() != null) {
        assertThat(solved.lowerBound() - Truth.tolerance(solved.lowerBound()))
            .as("each lower bound is true")
            .isLessThanOrEqualTo(truth.cost());
      }
    } else if (record.event() instanceof PlanFound found && !bentCandidates) {
      double cost = found.plan().cost();
      assertThat(cost + Truth.tolerance(cost))
          .as("each upper bound is true")
          .isGreaterThanOrEqualTo(truth.cost());
    }
  }

  void adopted(String runId, List<AgentSchedule> schedules) {
    RunRecord seenRun = seenRun(runId);
    assertThat(outcome(runId).map(Outcome::plan))
        .as("no agent acts on a plan that was not adopted")
        .isPresent();
    for (AgentSchedule schedule : schedules) {
      assertThat(seenRun.truth.households)
          .as("only members adopt")
          .anyMatch(member -> member.id().equals(schedule.agentId()));
      seenRun.adopted.put(schedule.agentId(), schedule);
    }
  }
}
