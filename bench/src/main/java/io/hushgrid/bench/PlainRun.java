package io.hushgrid.bench;

import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.flex.DeviceSchedule;
import io.hushgrid.agent.flex.Flexibility;
import io.hushgrid.agent.flex.UnpackedQuestion;
import io.hushgrid.operator.run.Run;
import io.hushgrid.planning.CohortPlanning;
import io.hushgrid.planning.method.Answer;
import io.hushgrid.planning.method.Step;
import io.hushgrid.protocol.query.FixedPoint;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Confirmation;
import io.hushgrid.schemas.message.CutEvent;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Settlement;
import io.hushgrid.schemas.message.Terms;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/**
 * A method on plain sums: the real planner and the real devices, with no masks, signatures or
 * Kafka. Rounds, master solves and costs do not depend on those, so this is enough for counting
 * them.
 */
public final class PlainRun {
  private final List<Answer> answers = new ArrayList<>();
  private final List<CutEvent> events = new ArrayList<>();
  private final List<Flexibility> agents;
  private final int periods;
  private final Step end;
  private long solveNanos;

  /** Runs to the end, the confirming round included. */
  public PlainRun(Grid grid, List<Household> fleet, Terms terms) {
    periods = grid.horizon().periods();
    agents =
        fleet.stream()
            .map(
                household ->
                    household.flexibility(grid.horizon(), FixedPoint.forCohort(fleet.size())))
            .toList();
    Instant stopAt =
        Instant.now().plus(Objects.requireNonNullElse(terms.timeLimit(), Run.LIFETIME));
    try (CohortPlanning planning = new CohortPlanning(grid, terms, fleet.size())) {
      Step step = new Step.AskFleet(planning.survey(List.of()));
      while (step instanceof Step.AskFleet ask) {
        long[] total = sum(UnpackedQuestion.of(ask.question(), periods));
        long began = System.nanoTime();
        answers.add(planning.learn(answers.size() + 1, ask.question(), total));
        step = planning.planner().next(() -> Duration.between(Instant.now(), stopAt), events::add);
        solveNanos += System.nanoTime() - began;
      }
      if (step instanceof Step.Settle settle) {
        answers.add(
            planning.learn(
                answers.size() + 1,
                new Confirmation(Bytes.EMPTY),
                sum(UnpackedQuestion.of(settle.settlement().disaggregation(), periods))));
      }
      end = step;
    }
  }

  private long[] sum(UnpackedQuestion ask) {
    return agents.parallelStream()
        .map(agent -> agent.answer(ask))
        .reduce(
            (left, right) -> {
              Arrays.setAll(left, i -> left[i] + right[i]);
              return left;
            })
        .orElseThrow();
  }

  /** How it ended. */
  public Step end() {
    return end;
  }

  /** The settlement, if it ended with one. */
  public Optional<Settlement> settlement() {
    return end instanceof Step.Settle settle ? Optional.of(settle.settlement()) : Optional.empty();
  }

  /** Each agent's schedules under that settlement. */
  public List<List<DeviceSchedule>> schedules() {
    UnpackedQuestion ask =
        UnpackedQuestion.of(settlement().orElseThrow().disaggregation(), periods);
    return agents.stream().map(agent -> agent.schedules(ask)).toList();
  }

  /** Every round's question and sum. */
  public List<Answer> answers() {
    return List.copyOf(answers);
  }

  /** The events of one kind that the operator would have logged. */
  public <T extends CutEvent> List<T> logged(Class<T> kind) {
    return events.stream().filter(kind::isInstance).map(kind::cast).toList();
  }

  /** The time that the operator spent solving. */
  public Duration solveTime() {
    return Duration.ofNanos(solveNanos);
  }
}
