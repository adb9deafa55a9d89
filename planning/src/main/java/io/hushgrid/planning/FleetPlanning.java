package io.hushgrid.planning;

import static java.util.Objects.requireNonNull;

import io.hushgrid.planning.apm.ApmPlanner;
import io.hushgrid.planning.chain.ChainPlanner;
import io.hushgrid.planning.chain.Probes;
import io.hushgrid.planning.master.Dispatch;
import io.hushgrid.planning.master.Gap;
import io.hushgrid.planning.method.Answer;
import io.hushgrid.planning.method.ConfirmedFleet;
import io.hushgrid.planning.method.FleetAnswers;
import io.hushgrid.planning.method.FleetSurvey;
import io.hushgrid.planning.method.ImpossibleTotalsException;
import io.hushgrid.planning.method.Planner;
import io.hushgrid.planning.method.SealedGroup;
import io.hushgrid.planning.method.Step;
import io.hushgrid.planning.method.StopReason;
import io.hushgrid.planning.newton.NewtonPlanner;
import io.hushgrid.planning.supply.Reserves;
import io.hushgrid.protocol.query.QuestionCodec;
import io.hushgrid.protocol.run.Absent;
import io.hushgrid.schemas.message.Baseline;
import io.hushgrid.schemas.message.Bills;
import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.CutEvent;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.GroupFault;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.NodeReserve;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.Prices;
import io.hushgrid.schemas.message.Question;
import io.hushgrid.schemas.message.Settlement;
import io.hushgrid.schemas.message.Terms;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The planning for one set of cohorts, from their survey to their confirming round, on plain sums.
 */
public final class FleetPlanning implements AutoCloseable {
  /** A price that stays level for longer than this is a tariff, and no market's. */
  private static final double LEVEL_HOURS = 2;

  private final Absent absent;
  private final Terms terms;
  private final List<SealedGroup> groups;
  private final Map<Integer, FleetSurvey> groupSurveys = new TreeMap<>();
  private final Map<Integer, FleetSurvey> nodeSurveys = new TreeMap<>();
  private final Map<Integer, GroupFault> latestFaults = new TreeMap<>();
  private final Map<GroupFault, Map<Integer, String>> warnings = new EnumMap<>(GroupFault.class);
  private final Map<Integer, double[]> standingKw = new TreeMap<>();
  private final Map<Integer, List<Answer>> lasting = new TreeMap<>();
  private Grid grid;
  private List<NodeReserve> reserves = List.of();
  private Method method;
  private StopReason settledFor = StopReason.SETTLED_BEFORE_RESTART;
  private boolean backToChain;
  private @Nullable Planner planner;
  private @Nullable FleetAnswers confirmation;

  /** Plans a grid for these groups. Once they are surveyed, it leaves room for the absent. */
  public FleetPlanning(Grid grid, Terms terms, List<SealedGroup> groups, Absent absent) {
    this.absent = absent;
    this.grid = grid;
    this.terms = terms;
    this.groups = groups;
    method = terms.method();
  }

  /**
   * The first questions. They go on from an earlier search, as far as that fits these groups, and a
   * node whose groups are as they were keeps its sums.
   */
  public Step.AskFleet survey(WarmStart earlierSearch) {
    // Each of an offer's searches begins from the plain survey.
    WarmStart warmStart = terms.offer() == null ? earlierSearch : WarmStart.none(grid);
    // Within a run a cohort can only shrink, so one of the same size has the same members.
    warmStart
        .sums()
        .forEach(
            (node, earlier) -> {
              if (earlier.groups().equals(groupsAt(node))) {
                lasting.put(node, new ArrayList<>(earlier.rounds()));
              }
            });
    int periods = grid.horizon().periods();
    boolean priced =
        groups.stream().allMatch(group -> warmStart.prices().containsKey(group.node()));
    Map<Integer, Question> questions = new TreeMap<>();
    for (SealedGroup group : groups) {
      questions.computeIfAbsent(
          group.node(),
          node -> {
            boolean standing = absent.standing().containsKey(node);
            if (priced) {
              Prices last = requireNonNull(warmStart.prices().get(node));
              return new Prices(last.at().unanchored(), last.curvatureBits(), true, null, standing);
            }
            return FleetSurvey.question(
                method,
                periods,
                method == Method.CHAIN || method == Method.AUTO
                    ? Probes.opening(periods, warmStart.orderings().getOrDefault(node, List.of()))
                    : List.of(),
                standing);
          });
    }
    return new Step.AskFleet(questions);
  }

  private List<SealedGroup> groupsAt(int node) {
    return groups.stream().filter(group -> group.node() == node).toList();
  }

  /**
   * Reads one group's total. Its first is its survey.
   *
   * @param committed whether a wave stood
   * @throws ImpossibleTotalsException if no honest group could give it
   */
  public Answer read(
      SealedGroup group, int round, Question question, long[] total, boolean committed) {
    Answer answer =
        new Answer(
            round,
            question,
            QuestionCodec.of(question, grid.horizon().periods()),
            total,
            group.size().unit(),
            group.node());
    Optional<GroupFault> fault =
        groupSurveys
            .computeIfAbsent(group.number(), first -> surveyed(answer, group))
            .check(answer, committed);
    latestFaults.compute(group.number(), (number, earlier) -> fault.orElse(null));
    fault.ifPresent(
        found ->
            warnings
                .computeIfAbsent(found, none -> new TreeMap<>())
                .putIfAbsent(group.number(), found.warning(group.number(), round)));
    return fault.orElse(null) == GroupFault.FALSE_CURVATURE ? answer.withFalseCurvature() : answer;
  }

  private FleetSurvey surveyed(Answer answer, SealedGroup group) {
    FleetSurvey survey = FleetSurvey.of(answer, group.size());
    double[] ownKw =
        answer.codec().survey().orElseThrow().read(answer.entries(), answer.unit()).standingKw();
    double[] nodeKw = standingKw.computeIfAbsent(group.node(), node -> new double[ownKw.length]);
    Arrays.setAll(nodeKw, t -> nodeKw[t] + ownKw[t]);
    return survey;
  }

  /** The fault that a group's latest total showed, if any. */
  public Optional<GroupFault> faultOf(int group) {
    return Optional.ofNullable(latestFaults.get(group));
  }

  /** The room that is left for the absent. There is none before the survey is in. */
  public List<NodeReserve> reserves() {
    return reserves;
  }

  /**
   * Takes in a round, once every group's total has been read.
   *
   * @throws ImpossibleTotalsException if it contradicts the earlier ones
   */
  public void learn(FleetAnswers answers) {
    if (planner == null) {
      groups.forEach(
          group ->
              nodeSurveys.merge(
                  group.node(),
                  requireNonNull(groupSurveys.get(group.number())),
                  FleetSurvey::plus));
      reserves = Reserves.of(grid, absent, standingKw);
      grid = Reserves.added(grid, reserves);
      planner = choose(answers.any().codec());
      lasting.values().forEach(rounds -> rounds.forEach(planner()::inherit));
    }
    confirmation = answers.any().question().stage() == Question.Stage.CONFIRMATION ? answers : null;
    if (confirmation == null) {
      planner.learn(answers);
      keep(answers);
    } else {
      planner.learn(confirmed());
    }
  }

  /**
   * Only chain gains by them, since newton's rounds go into finding prices. It has no waves, under
   * which a sum would prove no cut. A lone node is hit by every drop-out.
   */
  private void keep(FleetAnswers answers) {
    if (terms.protocol().keepsSumsOfWholeGroups()
        && method() == Method.CHAIN
        && nodeSurveys.size() > 1) {
      nodeSurveys
          .keySet()
          .forEach(
              node ->
                  lasting.computeIfAbsent(node, none -> new ArrayList<>()).add(answers.at(node)));
    }
  }

  private Planner choose(QuestionCodec first) {
    if (method == Method.AUTO) {
      boolean needsPrices =
          needsPrices() || (grid.shortfallPricePerKwh() != null && !triesFullTargets());
      method = first.chosenMethod().orElse(needsPrices ? Method.NEWTON : Method.CHAIN);
    }
    return terms.offer() == null
        ? planner(grid, terms)
        : new OfferPlanner(
            grid, FleetSurvey.fleets(nodeSurveys, FleetSurvey::limits), terms, this::planner);
  }

  private Planner planner(Grid planned, Terms own) {
    Supplier<Planner> newton =
        () ->
            new NewtonPlanner(
                planned,
                own,
                nodeSurveys,
                groups.stream().mapToInt(SealedGroup::waves).max().orElseThrow());
    return switch (method) {
      case NEWTON -> newton.get();
      case APM, APM_POLYHEDRAL -> new ApmPlanner(planned, own, FleetSurvey.sum(nodeSurveys));
      case CHAIN, AUTO -> {
        ChainPlanner chain = new ChainPlanner(planned, own, nodeSurveys);
        yield triesFullTargets() ? new ChainThenNewton(chain, newton) : chain;
      }
    };
  }

  private ConfirmedFleet confirmed() {
    return new ConfirmedFleet(
        grid, new Gap(terms.gap()), requireNonNull(confirmation), nodeSurveys, settledFor);
  }

  private boolean needsPrices() {
    FleetSurvey survey = FleetSurvey.sum(nodeSurveys);
    return survey.counts().needPrices() > 0
        || (terms.protocol().keepsBatteriesApart() && wouldCycle(survey));
  }

  /**
   * Chain mixes extreme schedules. Where the price stays level for hours, ideal batteries would
   * then charge each other for nothing. Among generators that is the lesser evil, since newton is
   * slow there.
   */
  private boolean wouldCycle(FleetSurvey survey) {
    Connection link = grid.connection();
    if (link == null
        || grid.hasChoices()
        || Arrays.stream(survey.limits().leastKw()).allMatch(kw -> kw >= 0)) {
      return false;
    }
    double[] prices = link.importPricePerKwh();
    int periods = 1 + (int) Math.ceil(LEVEL_HOURS / grid.horizon().hours());
    return IntStream.rangeClosed(0, prices.length - periods)
        .anyMatch(t -> Arrays.stream(prices, t, t + periods).distinct().count() == 1);
  }

  /**
   * Whether chain can plan this fleet on a grid that prices shortfalls, while nothing is short.
   * Only the cuts of orderings allow for shortfalls, and at no price every car would go short.
   */
  private boolean triesFullTargets() {
    return terms.method() == Method.AUTO
        && terms.offer() == null
        && terms.protocol().triesFullTargetsFirst()
        && Objects.requireNonNullElse(grid.shortfallPricePerKwh(), 0.0) > 0
        && !needsPrices()
        && FleetSurvey.sum(nodeSurveys).outsideForm() == 0;
  }

  /** Takes in an event that was logged for these cohorts before a restart, after a round. */
  public void recall(int round, CutEvent event) {
    planner().recall(round, event);
  }

  /** Solves what it can from the rounds so far: see {@link Planner#next}. */
  public Step next(Supplier<Duration> timeLeft, Consumer<CutEvent> log) {
    Step step = planner().next(timeLeft, log);
    if (step instanceof Step.Settle settle) {
      settledFor = settle.stopReason();
    }
    return step;
  }

  private Planner planner() {
    return requireNonNull(planner, "the survey comes first");
  }

  /** What follows the round that confirmed a settlement. */
  public Step confirm(Settlement settlement, Supplier<Duration> timeLeft) {
    Step step = planner().confirm(settlement, confirmed(), timeLeft);
    // A run that has just left chain would only leave it again.
    backToChain =
        method == Method.NEWTON
            && triesFullTargets()
            && step instanceof Step.Adopt adopt
            && servesInFull(adopt.plan());
    return step;
  }

  /** A barrier always leaves a little unserved, which costs less than the gap. */
  private boolean servesInFull(Plan plan) {
    return plan.deviceCost() <= new Gap(terms.gap()).at(plan.cost());
  }

  /**
   * What is wrong with the sums of groups that stay in the run, one clause for each group and
   * fault, which later rounds do not change.
   */
  public List<String> warnings() {
    return warnings.values().stream().flatMap(byGroup -> byGroup.values().stream()).toList();
  }

  /** The method in use, which is auto until the survey is in. */
  public Method method() {
    return planner instanceof ChainThenNewton both ? both.method() : method;
  }

  /** What a search may ask first after a drop-out, given the prices that each node last had. */
  public WarmStart warmStartAfter(Map<Integer, Prices> lastPrices) {
    Map<Integer, NodeSums> sums = new TreeMap<>();
    lasting.forEach(
        (node, rounds) -> sums.put(node, new NodeSums(groupsAt(node), List.copyOf(rounds))));
    return new WarmStart(grid, Map.copyOf(lastPrices), nextWarmStart().orderings(), sums);
  }

  /** What a search for the next horizon may ask first. Prices make it a search by newton. */
  public WarmStart nextWarmStart() {
    return planner == null || backToChain
        ? WarmStart.none(grid)
        : new WarmStart(grid, planner.usefulPrices(), planner.usefulOrderings());
  }

  /** Whether any device answers from a safe set. */
  public boolean usesSafeSets() {
    return planner != null && FleetSurvey.sum(nodeSurveys).safeSet();
  }

  /** What the confirming round says of the households' tariffs, if any has one. */
  public Optional<Bills> bills() {
    return confirmed().bills();
  }

  /** What it would cost to serve every device drawing as early as it can. */
  public Baseline baseline() {
    return Dispatch.baseline(
        grid, FleetSurvey.fleets(nodeSurveys, FleetSurvey::earliest), new Gap(terms.gap()));
  }

  @Override
  public void close() {
    if (planner != null) {
      planner.close();
    }
  }
}
