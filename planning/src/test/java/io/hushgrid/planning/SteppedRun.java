package io.hushgrid.planning;

import io.hushgrid.planning.method.Answer;
import io.hushgrid.planning.method.FleetAnswers;
import io.hushgrid.planning.method.SealedGroup;
import io.hushgrid.planning.method.Step;
import io.hushgrid.problems.Instance;
import io.hushgrid.problems.PlainHouseholds;
import io.hushgrid.protocol.cohort.Headcount;
import io.hushgrid.protocol.run.Absent;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Confirmation;
import io.hushgrid.schemas.message.CutEvent;
import io.hushgrid.schemas.message.Disaggregation;
import io.hushgrid.schemas.message.MasterSolved;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Question;
import io.hushgrid.schemas.message.Terms;
import io.hushgrid.schemas.message.Wave;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * A run of ideal devices on plain sums, whose time is up after a count of rounds, and whose
 * operator can lose its memory after a round.
 */
final class SteppedRun {
  final PlainHouseholds fleet;
  final List<Map<Integer, Question>> questions = new ArrayList<>();
  final List<Logged> log = new ArrayList<>();
  final Step end;

  private final Instance problem;
  private final Terms terms;
  private final List<SealedGroup> groups = new ArrayList<>();
  private final List<Map<Integer, long[]>> totals = new ArrayList<>();
  private FleetPlanning planning;

  record Logged(int round, CutEvent event) {}

  SteppedRun(Instance problem, Terms terms) {
    this(problem, terms, Integer.MAX_VALUE, round -> false);
  }

  SteppedRun(Instance problem, Terms terms, int lastRoundInTime, IntPredicate restartsAfter) {
    this.problem = problem;
    this.terms = terms;
    fleet = problem.plainHouseholds(terms);
    fleet
        .agentsByNode()
        .forEach(
            (node, agents) -> {
              groups.add(new SealedGroup(node, node, Headcount.ofGateways(agents), 1));
              fleet.commit(node, place -> Optional.empty());
            });
    planning = started();
    Supplier<Duration> timeLeft =
        () -> rounds() < lastRoundInTime ? Duration.ofHours(1) : Duration.ZERO;
    Step step = planning.survey(WarmStart.none(problem.grid()));
    while (step instanceof Step.AskFleet || step instanceof Step.Settle) {
      ask(step);
      if (restartsAfter.test(rounds())) {
        planning.close();
        planning = started();
        IntStream.rangeClosed(1, rounds()).forEach(this::learn);
        log.forEach(logged -> planning.recall(logged.round, logged.event));
      } else {
        learn(rounds());
      }
      step =
          step instanceof Step.Settle settle
              ? planning.confirm(settle.at(groups.get(0).node()), timeLeft)
              : planning.next(timeLeft, event -> log.add(new Logged(rounds(), event)));
    }
    end = step;
    planning.close();
  }

  private FleetPlanning started() {
    return new FleetPlanning(problem.grid(), terms, groups, new Absent(Map.of(), Map.of()));
  }

  private void ask(Step step) {
    Map<Integer, Question> asked = new TreeMap<>();
    Map<Integer, long[]> sums = new TreeMap<>();
    for (int node : fleet.agentsByNode().keySet()) {
      if (step instanceof Step.AskFleet ask) {
        asked.put(node, ask.questions().get(node));
        sums.put(node, fleet.answer(node, asked.get(node)));
      } else {
        Disaggregation part = ((Step.Settle) step).at(node).disaggregation();
        asked.put(node, Confirmation.of(Bytes.EMPTY, part));
        sums.put(node, fleet.confirm(node, part));
      }
    }
    questions.add(asked);
    totals.add(sums);
  }

  private void learn(int round) {
    Map<Integer, List<Answer>> read = new TreeMap<>();
    Map<Integer, List<Wave>> waves = new TreeMap<>();
    for (SealedGroup group : groups) {
      int node = group.node();
      Question question = questions.get(round - 1).get(node);
      read.put(
          node,
          List.of(planning.read(group, round, question, totals.get(round - 1).get(node), false)));
      waves.put(node, List.of());
    }
    planning.learn(new FleetAnswers(read, waves));
  }

  int rounds() {
    return questions.size();
  }

  Method method() {
    return planning.method();
  }

  Step.Adopt adopted() {
    if (end instanceof Step.Adopt adopt) {
      return adopt;
    }
    throw new AssertionError("the run ended with " + end);
  }

  double highestBound() {
    return log.stream()
        .map(logged -> logged.event instanceof MasterSolved solved ? solved.lowerBound() : null)
        .filter(Objects::nonNull)
        .reduce(Double.NEGATIVE_INFINITY, Math::max);
  }
}
