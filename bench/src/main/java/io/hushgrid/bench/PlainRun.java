package io.hushgrid.bench;

import static java.util.Objects.requireNonNull;

import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.RunConditions;
import io.hushgrid.agent.flex.DeviceSchedule;
import io.hushgrid.agent.flex.Flexibility;
import io.hushgrid.agent.flex.UnpackedQuestion;
import io.hushgrid.agent.priced.Commitment;
import io.hushgrid.operator.run.Run;
import io.hushgrid.planning.FleetPlanning;
import io.hushgrid.planning.WarmStart;
import io.hushgrid.planning.method.Answer;
import io.hushgrid.planning.method.FleetAnswers;
import io.hushgrid.planning.method.SealedGroup;
import io.hushgrid.planning.method.Step;
import io.hushgrid.protocol.cohort.Waves;
import io.hushgrid.protocol.query.FixedPoint;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Confirmation;
import io.hushgrid.schemas.message.CutEvent;
import io.hushgrid.schemas.message.Disaggregation;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.PriceMix;
import io.hushgrid.schemas.message.Prices;
import io.hushgrid.schemas.message.Question;
import io.hushgrid.schemas.message.Terms;
import io.hushgrid.schemas.message.Wave;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A method on plain sums: the real planner and the real devices, with no masks, signatures or
 * Kafka. Rounds, master solves and costs do not depend on those, so this is enough for counting
 * them.
 */
public final class PlainRun {
  /** Drop-outs that spoil so many rounds count as having stopped the run. */
  static final int MOST_LOST_ROUNDS = 100;

  private final List<Answer> answers = new ArrayList<>();
  private final List<CutEvent> events = new ArrayList<>();
  private final List<Flexibility> agents;
  private final int periods;
  private final Step end;
  private final Map<Integer, List<Integer>> byNode = new TreeMap<>();
  private final Map<Integer, List<Wave>> waves = new TreeMap<>();
  private final List<SealedGroup> groups = new ArrayList<>();
  private final List<Household> fleet;
  private final RunConditions conditions;
  private Step.@Nullable Settle settled;
  private final Instant stopAt;
  private final Map<Integer, Prices> lastPrices = new TreeMap<>();
  private WarmStart nextWarmStart;
  private int lostRounds;
  private long solveNanos;

  /**
   * Runs to the end, the confirming round included. Each node is one group, and its last three
   * tenths are the second wave.
   */
  public PlainRun(Grid grid, List<Household> fleet, Terms terms) {
    this(grid, fleet, terms, null, () -> false);
  }

  /**
   * The same, with what a deployment meets.
   *
   * @param earlier what an earlier run found, if anything
   * @param lost says of each round whether a drop-out spoils it. The search then begins again as
   *     the operator's does, though with the same fleet
   */
  public PlainRun(
      Grid grid,
      List<Household> fleet,
      Terms terms,
      @Nullable WarmStart earlier,
      BooleanSupplier lost) {
    this.fleet = fleet;
    periods = grid.horizon().periods();
    conditions = RunConditions.of(grid, terms, Duration.ZERO);
    IntStream.range(0, fleet.size())
        .forEach(
            n ->
                byNode
                    .computeIfAbsent(
                        grid.nodeNumber(fleet.get(n).node()), node -> new ArrayList<>())
                    .add(n));
    agents = new ArrayList<>(Collections.nCopies(fleet.size(), null));
    byNode.forEach(
        (node, members) -> {
          groups.add(
              new SealedGroup(node, node, members.size(), members.size() < 100 ? 1 : Waves.MOST));
          waves.put(node, List.of());
        });
    stopAt = Instant.now().plus(Objects.requireNonNullElse(terms.timeLimit(), Run.LIFETIME));
    nextWarmStart = earlier == null ? WarmStart.none(grid) : earlier.movedTo(grid, terms);
    Optional<Step> last = Optional.empty();
    while (last.isEmpty() && lostRounds < MOST_LOST_ROUNDS) {
      groups.forEach(group -> commit(group, List.of()));
      try (FleetPlanning planning = new FleetPlanning(grid, terms, groups)) {
        last = search(planning, lost);
        nextWarmStart =
            last.isPresent()
                ? planning.nextWarmStart()
                : new WarmStart(grid, Map.copyOf(lastPrices), planning.nextWarmStart().orderings());
      }
    }
    end = last.orElse(new Step.Fail("too many rounds were lost"));
  }

  /** Goes to the end, or gives nothing at the first lost round. */
  private Optional<Step> search(FleetPlanning planning, BooleanSupplier lost) {
    Supplier<Duration> timeLeft = () -> Duration.between(Instant.now(), stopAt);
    Step step = planning.survey(nextWarmStart);
    while (step instanceof Step.AskFleet || step instanceof Step.Settle) {
      if (step instanceof Step.AskFleet ask) {
        ask.questions()
            .forEach(
                (node, question) -> {
                  if (question instanceof Prices prices && prices.at().ownCosts()) {
                    lastPrices.put(node, prices);
                  }
                });
      }
      if (lost.getAsBoolean()) {
        lostRounds++;
        return Optional.empty();
      }
      FleetAnswers round = ask(planning, step);
      long began = System.nanoTime();
      planning.learn(round);
      step =
          step instanceof Step.Settle settle
              ? planning.confirm(settle.at(groups.get(0).node()), timeLeft)
              : planning.planner().next(timeLeft, events::add);
      solveNanos += System.nanoTime() - began;
    }
    return Optional.of(step);
  }

  private FleetAnswers ask(FleetPlanning planning, Step step) {
    settled = step instanceof Step.Settle settle ? settle : null;
    Map<Integer, List<Answer>> totals = new TreeMap<>();
    for (SealedGroup group : groups) {
      Question question;
      UnpackedQuestion unpacked;
      if (step instanceof Step.AskFleet ask) {
        Optional.ofNullable(ask.waves().get(group.node())).ifPresent(more -> commit(group, more));
        question = requireNonNull(ask.questions().get(group.node()));
        unpacked = UnpackedQuestion.of(question, periods);
      } else {
        Disaggregation part = requireNonNull(settled).at(group.node()).disaggregation();
        question = new Confirmation(Bytes.EMPTY, part instanceof PriceMix);
        unpacked = UnpackedQuestion.of(part, periods);
      }
      totals.put(
          group.node(),
          List.of(
              planning.read(
                  group,
                  answers.size() + 1,
                  question,
                  sum(group, unpacked),
                  !requireNonNull(waves.get(group.node())).isEmpty())));
    }
    FleetAnswers round = new FleetAnswers(totals, new TreeMap<>(waves));
    answers.add(round.any());
    return round;
  }

  private void commit(SealedGroup group, List<Wave> more) {
    List<Wave> standing =
        Stream.concat(
                requireNonNull(waves.get(group.node())).stream()
                    .limit(more.isEmpty() ? 0 : more.get(0).index()),
                more.stream())
            .toList();
    waves.put(group.node(), standing);
    List<Integer> members = requireNonNull(byNode.get(group.node()));
    for (int place = 0; place < members.size(); place++) {
      int agent = members.get(place);
      Optional<Wave> own =
          standing.stream()
              .skip(group.waves() > 1 && place >= 0.7 * members.size() ? 1 : 0)
              .findFirst();
      agents.set(
          agent,
          fleet
              .get(agent)
              .flexibility(
                  conditions,
                  FixedPoint.forCohort(members.size()),
                  own.map(
                          wave ->
                              new Commitment(
                                  wave,
                                  members.size() < Waves.FEW_AGENTS,
                                  1_000_003L * agent + 1009L * wave.draw()))
                      .orElse(null)));
    }
  }

  private long[] sum(SealedGroup group, UnpackedQuestion ask) {
    return requireNonNull(byNode.get(group.node())).parallelStream()
        .map(agent -> agents.get(agent).answer(ask))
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

  /** How many rounds were spoilt, beside those that have {@link #answers}. */
  public int lostRounds() {
    return lostRounds;
  }

  /** What the next run may start from. */
  public WarmStart nextWarmStart() {
    return nextWarmStart;
  }

  /** The plan, if it ended with one. */
  public Optional<Step.Adopt> adopted() {
    return end instanceof Step.Adopt adopt ? Optional.of(adopt) : Optional.empty();
  }

  /** Each agent's schedules under that plan. */
  public List<List<DeviceSchedule>> schedules() {
    Map<Integer, List<DeviceSchedule>> schedules = new TreeMap<>();
    byNode.forEach(
        (node, members) -> {
          UnpackedQuestion ask =
              UnpackedQuestion.of(requireNonNull(settled).at(node).disaggregation(), periods);
          members.forEach(agent -> schedules.put(agent, agents.get(agent).schedules(ask)));
        });
    return List.copyOf(schedules.values());
  }

  /** Every round's question and sum, at the first node. */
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
