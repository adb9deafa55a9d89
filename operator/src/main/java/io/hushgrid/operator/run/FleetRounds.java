package io.hushgrid.operator.run;

import static java.util.Objects.requireNonNull;

import io.hushgrid.planning.FleetPlanning;
import io.hushgrid.planning.master.Gap;
import io.hushgrid.planning.method.Answer;
import io.hushgrid.planning.method.FleetAnswers;
import io.hushgrid.planning.method.ImpossibleTotalsException;
import io.hushgrid.planning.method.SealedGroup;
import io.hushgrid.planning.method.Step;
import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.cohort.Cohort;
import io.hushgrid.protocol.cohort.Waves;
import io.hushgrid.protocol.crypto.Hash;
import io.hushgrid.protocol.query.DrawnCodec;
import io.hushgrid.protocol.query.Entries;
import io.hushgrid.protocol.query.QuestionCodec;
import io.hushgrid.protocol.run.Absent;
import io.hushgrid.protocol.run.Recorded;
import io.hushgrid.schemas.message.Announcement;
import io.hushgrid.schemas.message.Conflict;
import io.hushgrid.schemas.message.CutEvent;
import io.hushgrid.schemas.message.CutRecord;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.GroupFault;
import io.hushgrid.schemas.message.MasterSolved;
import io.hushgrid.schemas.message.Missing;
import io.hushgrid.schemas.message.NotDue;
import io.hushgrid.schemas.message.PlanFound;
import io.hushgrid.schemas.message.Query;
import io.hushgrid.schemas.message.Question;
import io.hushgrid.schemas.message.Settlement;
import io.hushgrid.schemas.message.Sum;
import io.hushgrid.schemas.message.Terms;
import io.hushgrid.schemas.message.Total;
import io.hushgrid.schemas.message.Wave;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The rounds of one set of cohorts: their queries, their totals, and what the operator has logged
 * of them.
 */
final class FleetRounds implements AutoCloseable {
  private final Map<Integer, Cohort> cohorts;
  private final Map<Integer, SealedGroup> groups = new TreeMap<>();
  private final int periods;
  private final Terms terms;
  private final FleetPlanning planning;
  private final MeteredSums metered;
  // More than one round waits only during recovery, when the totals are read after the queries.
  private final Deque<OpenRound> waiting = new ArrayDeque<>();
  private final Map<Integer, OpenRound> recent = new HashMap<>();
  private final List<CutRecord> toRecall = new ArrayList<>();
  private final Map<Integer, String> impossible = new TreeMap<>();
  private final Map<Integer, BitSet> conflicts = new TreeMap<>();
  private final Map<Integer, GroupFault> faulty = new TreeMap<>();
  private int firstRound = Integer.MAX_VALUE;
  private @Nullable Recorded<Settlement> settlement;
  private @Nullable Double lowerBound;
  private @Nullable Double upperBound;
  private @Nullable String fault;

  /** One round's queries to the groups, and the totals that have come for them. */
  private static final class OpenRound {
    final Map<Integer, Recorded<Query>> queries = new TreeMap<>();
    final Map<Integer, List<Wave>> waves = new TreeMap<>();
    final Map<Integer, Answer> totals = new TreeMap<>();

    /** The wait for each group whose total has not come. */
    final Map<Integer, RoundTimeout> awaited = new TreeMap<>();

    FleetAnswers answers() {
      return new FleetAnswers(
          totals.values().stream()
              .collect(Collectors.groupingBy(Answer::node, TreeMap::new, Collectors.toList())),
          waves);
    }
  }

  FleetRounds(Map<Integer, Cohort> cohorts, Announcement run, Absent absent) {
    Grid grid = run.grid();
    this.cohorts = cohorts;
    this.periods = grid.horizon().periods();
    this.terms = run.terms();
    metered = new MeteredSums(run);
    cohorts.forEach(
        (number, cohort) -> {
          int node = grid.nodeNumber(cohort.node());
          groups.put(
              number, new SealedGroup(number, node, cohort.headcount(), Waves.count(cohort)));
        });
    this.planning = new FleetPlanning(grid, terms, List.copyOf(groups.values()), absent);
  }

  void asked(int group, Recorded<Query> query, List<Wave> waves) {
    int number = query.message().round();
    firstRound = Math.min(firstRound, number);
    if (!recent.containsKey(number)) {
      if (waiting.isEmpty()) {
        // A conflict may be reported just after its round's total, so that round stays known.
        recent.keySet().removeIf(earlier -> earlier < number - 1);
      }
      waiting.add(new OpenRound());
      recent.put(number, waiting.getLast());
    }
    waiting.getLast().queries.put(group, query);
    waiting.getLast().waves.put(group(group).node(), waves);
    waiting.getLast().awaited.put(group, new RoundTimeout(terms.roundDeadline()));
  }

  /** Keeps the first group's settlement, which has the same plan as the others'. */
  void settled(Recorded<Settlement> proposed) {
    settlement = settlement == null ? proposed : settlement;
  }

  /** A wave withdraws any settlement, and the plans from before it. */
  void committed() {
    settlement = null;
    upperBound = null;
  }

  /**
   * Notes an event of the cuts topic. One that this process did not just log is also kept for the
   * planner.
   */
  void logged(CutRecord record, boolean here) {
    if (record.round() < firstRound) {
      return;
    }
    if (record.event() instanceof MasterSolved solved && solved.lowerBound() != null) {
      lowerBound =
          lowerBound == null ? solved.lowerBound() : Math.max(lowerBound, solved.lowerBound());
    } else if (record.event() instanceof PlanFound found) {
      upperBound = found.plan().cost();
    }
    if (!here) {
      toRecall.add(record);
    }
  }

  /**
   * Takes in the aggregator's word on a group's round, and says whether it was the last total that
   * was awaited.
   */
  boolean take(Sum sum) {
    OpenRound round = recent.get(sum.round());
    Recorded<Query> asked = round == null ? null : round.queries.get(sum.group());
    if (round == null || asked == null || !asked.digest().equals(sum.query()) || fault != null) {
      throw new Rejection(Reason.LATE, "the round is over");
    }
    if (sum.tally() instanceof Conflict conflict) {
      accuse(sum, conflict.place());
      return false;
    }
    if (sum.tally() instanceof Total total) {
      return take(round, group(sum.group()), asked.message(), total);
    }
    RoundTimeout timeout = round.equals(waiting.peekLast()) ? round.awaited.get(sum.group()) : null;
    if (timeout == null) {
      throw new Rejection(Reason.LATE, "the round is over");
    }
    if (sum.tally() instanceof Missing missing) {
      timeout.heard(missing);
    } else {
      timeout.heard((NotDue) sum.tally());
    }
    return false;
  }

  private boolean take(OpenRound round, SealedGroup group, Query query, Total total) {
    Question question = query.question();
    Rejection.require(
        round.equals(waiting.peekFirst()) && round.awaited.containsKey(group.number()),
        Reason.DUPLICATE,
        "the round has its total");
    QuestionCodec codec = QuestionCodec.of(question, periods);
    long[] entries = Entries.unpack(total.entries(), codec.length());
    round.awaited.remove(group.number());
    if (codec instanceof DrawnCodec drawn) {
      metered.take(group, drawn, entries);
      return round.awaited.isEmpty() && waiting.remove(round);
    }
    List<Wave> waves = round.waves.getOrDefault(group.node(), List.of());
    boolean committed = !waves.isEmpty();
    try {
      round.totals.put(
          group.number(), planning.read(group, query.round(), question, entries, committed));
      // A later attempt may mend what an honest member could not follow.
      boolean lastAttempt =
          waves.size() >= group.waves() && waves.get(0).attempt() == Waves.MOST_ATTEMPTS - 1;
      faulty.compute(
          group.number(),
          (number, earlier) ->
              planning
                  .faultOf(number)
                  .filter(found -> found == GroupFault.FALSE_CURVATURE || lastAttempt)
                  .orElse(null));
    } catch (ImpossibleTotalsException e) {
      impossible.put(group.number(), String.valueOf(e.getMessage()));
    }
    if (!round.awaited.isEmpty()) {
      return false;
    }
    waiting.removeFirst();
    try {
      if (impossible.isEmpty()) {
        planning.learn(round.answers());
      }
    } catch (ImpossibleTotalsException e) {
      fault = e.getMessage();
    }
    return true;
  }

  /** Under protocol 1 two shares end the run, and later they cost their block. */
  private void accuse(Sum sum, int place) {
    Cohort cohort = cohort(sum.group());
    Rejection.require(
        place >= 0 && place < cohort.size(), Reason.OUT_OF_ORDER, "no member has that place");
    if (!terms.protocol().hasGroups()) {
      String agent = Hash.fingerprint(cohort.member(place).key());
      fault = "agent " + agent + " sent two different shares in round " + sum.round();
    } else {
      conflicts.computeIfAbsent(sum.group(), group -> new BitSet()).set(place);
    }
  }

  /** What follows the latest totals. */
  Step next(Supplier<Duration> timeLeft, Consumer<CutEvent> log) {
    toRecall.forEach(record -> planning.recall(record.round(), record.event()));
    toRecall.clear();
    return settlement == null
        ? planning.next(timeLeft, log)
        : planning.confirm(settlement.message(), timeLeft);
  }

  Collection<SealedGroup> groups() {
    return groups.values();
  }

  SealedGroup group(int number) {
    return requireNonNull(groups.get(number));
  }

  Cohort cohort(int group) {
    return requireNonNull(cohorts.get(group));
  }

  MeteredSums metered() {
    return metered;
  }

  FleetPlanning planning() {
    return planning;
  }

  /** The wait for each group whose total of the latest round has not come. */
  Map<Integer, RoundTimeout> awaited() {
    return waiting.isEmpty() ? Map.of() : waiting.getLast().awaited;
  }

  /** The groups that gave a sum which no honest fleet could, and what was wrong with it. */
  Map<Integer, String> impossible() {
    return impossible;
  }

  /**
   * The groups to leave out for a fault in their latest sums. Where that would leave no one, the
   * run makes the best of them.
   */
  Map<Integer, GroupFault> faulty() {
    return terms.protocol().leavesOutFaultyGroups()
            && faulty.size() + impossible.size() < groups.size()
        ? faulty
        : Map.of();
  }

  /** The places in each group that have sent two shares for a round. */
  Map<Integer, BitSet> conflicts() {
    return conflicts;
  }

  @Nullable Recorded<Settlement> settlement() {
    return settlement;
  }

  @Nullable Double lowerBound() {
    return lowerBound == null || upperBound == null
        ? lowerBound
        : (Double) Math.min(lowerBound, upperBound);
  }

  /** Whether a cost is below the highest bound that was proven. */
  boolean isBelowBound(double cost) {
    return lowerBound != null && Gap.undercuts(lowerBound, cost);
  }

  @Nullable Double upperBound() {
    return upperBound;
  }

  /** Why the run cannot go on, if it cannot. */
  @Nullable String fault() {
    return fault;
  }

  @Override
  public void close() {
    planning.close();
  }
}
