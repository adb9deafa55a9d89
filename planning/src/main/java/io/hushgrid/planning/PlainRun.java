package io.hushgrid.planning;

import static java.util.Objects.requireNonNull;

import io.hushgrid.planning.method.Answer;
import io.hushgrid.planning.method.FleetAnswers;
import io.hushgrid.planning.method.SealedGroup;
import io.hushgrid.planning.method.Step;
import io.hushgrid.planning.method.StopReason;
import io.hushgrid.protocol.cohort.Headcount;
import io.hushgrid.protocol.cohort.Waves;
import io.hushgrid.protocol.query.PlainSums;
import io.hushgrid.protocol.run.Absent;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Confirmation;
import io.hushgrid.schemas.message.CutEvent;
import io.hushgrid.schemas.message.Disaggregation;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Prices;
import io.hushgrid.schemas.message.Question;
import io.hushgrid.schemas.message.Terms;
import io.hushgrid.schemas.message.Wave;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A method on plain sums: the real planner, with no masks, signatures or Kafka. Rounds, master
 * solves and costs do not depend on those, so this is enough for counting them.
 */
public final class PlainRun {
  /** Drop-outs that spoil so many rounds count as having stopped the run. */
  public static final int MOST_LOST_ROUNDS = 100;

  /** When a run whose terms have no time limit is stopped all the same. */
  private static final Duration LONGEST = Duration.ofHours(6);

  private final List<SealedGroup> groups = new ArrayList<>();
  private final Map<Integer, List<Wave>> waves = new TreeMap<>();
  private final Map<Integer, Prices> lastPrices = new TreeMap<>();
  private final List<Answer> answers = new ArrayList<>();
  private final List<CutEvent> events = new ArrayList<>();
  private final Instant stopAt;
  private final Step end;
  private PlainSums fleet;
  private WarmStart nextWarmStart;
  private int lostRounds;
  private Method method;
  private boolean safeSets;

  /**
   * Runs to the end, the confirming round included. Each node is one group, and its last three
   * tenths are the second wave.
   */
  public PlainRun(Grid grid, PlainSums fleet, Terms terms) {
    this(grid, fleet, terms, null, Optional::empty);
  }

  /**
   * The same, with what a deployment meets.
   *
   * @param earlier what an earlier run found, if anything
   * @param dropOut is asked before each round. If a drop-out spoils that round, it gives the fleet
   *     that is left, and the search goes on as the operator's does
   */
  public PlainRun(
      Grid grid,
      PlainSums fleet,
      Terms terms,
      @Nullable WarmStart earlier,
      Supplier<Optional<PlainSums>> dropOut) {
    this.fleet = fleet;
    method = terms.method();
    stopAt = Instant.now().plus(Objects.requireNonNullElse(terms.timeLimit(), LONGEST));
    nextWarmStart = earlier == null ? WarmStart.none(grid) : earlier.movedTo(grid, terms);
    Optional<Step> last = Optional.empty();
    while (last.isEmpty() && lostRounds < MOST_LOST_ROUNDS) {
      seal();
      try (FleetPlanning planning =
          new FleetPlanning(grid, terms, List.copyOf(groups), absentFrom(fleet))) {
        last = search(planning, dropOut);
        method = planning.method();
        safeSets = planning.usesSafeSets();
        nextWarmStart =
            last.isPresent() ? planning.nextWarmStart() : planning.warmStartAfter(lastPrices);
      }
    }
    end = last.orElse(new Step.Fail("too many rounds were lost", StopReason.ROUND_LIMIT));
  }

  private void seal() {
    groups.clear();
    waves.clear();
    fleet
        .agentsByNode()
        .forEach(
            (node, agents) ->
                groups.add(
                    new SealedGroup(
                        node, node, Headcount.ofGateways(agents), agents < 100 ? 1 : Waves.MOST)));
    groups.forEach(group -> commit(group, List.of()));
  }

  private Absent absentFrom(PlainSums whole) {
    Map<Integer, Integer> agents = new TreeMap<>(whole.agentsByNode());
    groups.forEach(group -> agents.merge(group.node(), -group.size().agents(), Integer::sum));
    agents.values().removeIf(absent -> absent == 0);
    return new Absent(agents, Map.of());
  }

  /** Goes to the end, or gives nothing at the first lost round. */
  private Optional<Step> search(FleetPlanning planning, Supplier<Optional<PlainSums>> dropOut) {
    Supplier<Duration> timeLeft = () -> Duration.between(Instant.now(), stopAt);
    Step step = planning.survey(nextWarmStart);
    while (step instanceof Step.AskFleet || step instanceof Step.Settle) {
      if (step instanceof Step.AskFleet ask) {
        ask.questions()
            .forEach(
                (node, question) ->
                    WarmStart.pricesOf(question).ifPresent(asked -> lastPrices.put(node, asked)));
      }
      Optional<PlainSums> left = dropOut.get();
      if (left.isPresent()) {
        fleet = left.get();
        lostRounds++;
        return Optional.empty();
      }
      planning.learn(ask(planning, step));
      step =
          step instanceof Step.Settle settle
              ? planning.confirm(settle.at(groups.get(0).node()), timeLeft)
              : planning.next(timeLeft, events::add);
    }
    return Optional.of(step);
  }

  private FleetAnswers ask(FleetPlanning planning, Step step) {
    Map<Integer, List<Answer>> totals = new TreeMap<>();
    for (SealedGroup group : groups) {
      int node = group.node();
      Question question;
      long[] total;
      if (step instanceof Step.AskFleet ask) {
        Optional.ofNullable(ask.waves().get(node)).ifPresent(more -> commit(group, more));
        question = requireNonNull(ask.questions().get(node));
        total = fleet.answer(node, question);
      } else {
        Disaggregation part = ((Step.Settle) step).at(node).disaggregation();
        question = Confirmation.of(Bytes.EMPTY, part);
        total = fleet.confirm(node, part);
      }
      boolean committed = !requireNonNull(waves.get(node)).isEmpty();
      totals.put(
          node, List.of(planning.read(group, answers.size() + 1, question, total, committed)));
    }
    FleetAnswers round = new FleetAnswers(totals, new TreeMap<>(waves));
    answers.add(round.any());
    return round;
  }

  private void commit(SealedGroup group, List<Wave> more) {
    List<Wave> standing =
        more.isEmpty()
            ? List.of()
            : more.stream()
                .reduce(
                    requireNonNull(waves.get(group.node())),
                    (before, wave) -> wave.after(before),
                    (one, other) -> other);
    waves.put(group.node(), standing);
    fleet.commit(
        group.node(),
        place ->
            standing.stream()
                .skip(group.waves() > 1 && place >= 0.7 * group.size().agents() ? 1 : 0)
                .findFirst());
  }

  /** How it ended. */
  public Step end() {
    return end;
  }

  /** The method that it used. */
  public Method method() {
    return method;
  }

  /** Whether its status and bound refer to safe sets, and not to all that the devices can do. */
  public boolean usedSafeSets() {
    return safeSets;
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

  /** Every round's question and sum, at the first node. */
  public List<Answer> answers() {
    return List.copyOf(answers);
  }

  /** The events of one kind that the operator would have logged. */
  public <T extends CutEvent> List<T> logged(Class<T> kind) {
    return events.stream().filter(kind::isInstance).map(kind::cast).toList();
  }
}
