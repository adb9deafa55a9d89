package io.hushgrid.planning.newton;

import io.hushgrid.planning.master.Gap;
import io.hushgrid.planning.method.Answer;
import io.hushgrid.planning.method.ConfirmedFleet;
import io.hushgrid.planning.method.FleetAnswers;
import io.hushgrid.planning.method.FleetSurvey;
import io.hushgrid.planning.method.Step;
import io.hushgrid.protocol.cohort.Headcount;
import io.hushgrid.protocol.query.QuestionCodec;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.message.Confirmation;
import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.Generator;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Neighbours;
import io.hushgrid.schemas.message.PriceMix;
import io.hushgrid.schemas.message.Question;
import io.hushgrid.schemas.message.Terms;
import io.hushgrid.schemas.message.Wave;
import java.lang.reflect.RecordComponent;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;

/**
 * Runs the planner against a {@link BoxFleet}. Three hours cost 1, 2 and 4 a kWh, under a limit of
 * 6 kW. The fleet takes 1 to 10 kW, each worth 3. So the best plan is 6, 6 and 1 kW, at -17.
 */
final class BoxRun {
  static final double[] WORTH = {3, 3, 3};
  static final Gap GAP = new Gap(1e-4);

  /** A box offers no candidates. */
  private static final Terms TERMS =
      new Terms(
          Method.NEWTON,
          GAP.fraction(),
          0.01,
          0.1,
          Neighbours.AUTO,
          null,
          Duration.ofMinutes(1),
          Duration.ofMinutes(1),
          Protocol.V2);

  final List<String> trace = new ArrayList<>();
  BoxFleet fleet = new BoxFleet(1, 10, WORTH);

  /** What is left of the fleet once it has committed; null if it has no rules. */
  BoxFleet patterns;

  List<Generator> generators = List.of();
  Tuning tuning = Tuning.DEFAULT;
  int roundsInTime = Integer.MAX_VALUE;
  int unfollowable;
  int rounds;

  /** What confirms a settlement in the fleet's place, as stores that net would; or null. */
  BoxFleet netted;

  private List<Wave> waves = List.of();

  Grid grid() {
    double[] zero = new double[WORTH.length];
    return new Grid(
        new Horizon(Instant.EPOCH, Duration.ofHours(1), WORTH.length, ZoneOffset.UTC),
        zero,
        zero,
        zero,
        new Connection(new double[] {1, 2, 4}, new double[] {6, 6, 6}, zero, zero, 0, 0),
        generators,
        null,
        List.of(),
        "");
  }

  Step.Stop toEnd() {
    FleetAnswers first =
        answer(
            new Step.AskFleet(FleetSurvey.question(Method.NEWTON, WORTH.length, List.of(), false)));
    Map<Integer, FleetSurvey> surveys =
        Map.of(0, FleetSurvey.of(first.any(), Headcount.ofGateways(BoxFleet.AGENTS)));
    Supplier<Duration> timeLeft = () -> Duration.ofMinutes(rounds < roundsInTime ? 1 : 0);
    try (NewtonPlanner planner = new NewtonPlanner(grid(), TERMS, surveys, 1, tuning, trace::add)) {
      planner.learn(first);
      Step step = planner.next(timeLeft, event -> {});
      while (step instanceof Step.AskFleet || step instanceof Step.Settle) {
        FleetAnswers answers = answer(step);
        if (step instanceof Step.Settle settle) {
          ConfirmedFleet confirmed =
              new ConfirmedFleet(grid(), GAP, answers, surveys, settle.stopReason());
          step = planner.confirm(settle.at(0), confirmed, timeLeft);
        } else {
          planner.learn(answers);
          step = planner.next(timeLeft, event -> {});
        }
      }
      return (Step.Stop) step;
    }
  }

  /** The round that follows a question or a settlement. */
  FleetAnswers answer(Step step) {
    Question question = new Confirmation(Bytes.EMPTY, true);
    if (step instanceof Step.AskFleet ask) {
      question = ask.questions().get(0);
      waves = ask.waves().getOrDefault(0, waves);
    }
    BoxFleet now = waves.isEmpty() || patterns == null ? fleet : patterns;
    long[] total =
        step instanceof Step.Settle settle
            ? Objects.requireNonNullElse(netted, now)
                .confirmation((PriceMix) settle.parts().get(0), unfollowable)
            : now.total(question, patterns != null);
    QuestionCodec codec = QuestionCodec.of(question, WORTH.length);
    Answer answer = new Answer(++rounds, question, codec, total, BoxFleet.UNIT, 0);
    return new FleetAnswers(Map.of(0, List.of(answer)), Map.of(0, waves));
  }

  /** Changes one constant, such as {@code limits.patience}. */
  void tune(String path, Object value) throws ReflectiveOperationException {
    tuning = (Tuning) with(tuning, List.of(path.split("\\.", -1)), value);
  }

  private static Object with(Object record, List<String> path, Object value)
      throws ReflectiveOperationException {
    if (path.isEmpty()) {
      return value;
    }
    RecordComponent[] parts = record.getClass().getRecordComponents();
    Object[] values = new Object[parts.length];
    for (int i = 0; i < parts.length; i++) {
      values[i] = parts[i].getAccessor().invoke(record);
      if (parts[i].getName().equals(path.get(0))) {
        values[i] = with(values[i], path.subList(1, path.size()), value);
      }
    }
    Class<?>[] types = Arrays.stream(parts).map(RecordComponent::getType).toArray(Class<?>[]::new);
    return record.getClass().getDeclaredConstructor(types).newInstance(values);
  }
}
