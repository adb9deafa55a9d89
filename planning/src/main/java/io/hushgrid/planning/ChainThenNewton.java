package io.hushgrid.planning;

import static java.util.Objects.requireNonNull;

import io.hushgrid.planning.chain.ChainPlanner;
import io.hushgrid.planning.method.Answer;
import io.hushgrid.planning.method.ConfirmedFleet;
import io.hushgrid.planning.method.FleetAnswers;
import io.hushgrid.planning.method.Planner;
import io.hushgrid.planning.method.Step;
import io.hushgrid.planning.supply.SolverException;
import io.hushgrid.protocol.query.Ordering;
import io.hushgrid.schemas.message.CutEvent;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Prices;
import io.hushgrid.schemas.message.Settlement;
import io.hushgrid.schemas.message.Status;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Plans ideal devices on a grid that prices shortfalls. Chain plans their full targets, and hands
 * over to newton once some car should go short.
 *
 * <p>Newton starts from the survey alone. Chain's bounds stay true, and its best plan is settled if
 * newton finds none as cheap.
 */
final class ChainThenNewton implements Planner {
  private static final Logger LOG = LoggerFactory.getLogger(ChainThenNewton.class);

  private final ChainPlanner chain;
  private final Supplier<Planner> newNewton;
  private @Nullable FleetAnswers survey;
  private @Nullable Planner newton;
  private int lastChainRound;
  private Method method = Method.CHAIN;

  ChainThenNewton(ChainPlanner chain, Supplier<Planner> newNewton) {
    this.chain = chain;
    this.newNewton = newNewton;
  }

  /** A round shows which method asked it, so a restarted planner hands over at the same one. */
  @Override
  public void learn(FleetAnswers answers) {
    survey = survey == null ? answers : survey;
    if (answers.any().codec().chosenMethod().orElse(Method.CHAIN) == Method.NEWTON) {
      newton().learn(answers);
    } else {
      chain.learn(answers);
      lastChainRound = answers.any().round();
    }
  }

  @Override
  public void learn(ConfirmedFleet confirmed) {
    if (newton != null) {
      newton.learn(confirmed);
    }
  }

  private Planner newton() {
    if (newton == null) {
      method = Method.NEWTON;
      newton = newNewton.get();
      newton.learn(requireNonNull(survey));
    }
    return newton;
  }

  @Override
  public void inherit(Answer earlier) {
    chain.inherit(earlier);
  }

  /** Before its first prices newton logs at most a bound, which is as true for chain. */
  @Override
  public void recall(int round, CutEvent event) {
    (round <= lastChainRound ? chain : newton()).recall(event);
  }

  @Override
  public void recall(CutEvent event) {
    (newton == null ? chain : newton).recall(event);
  }

  @Override
  public Step next(Supplier<Duration> timeLeft, Consumer<CutEvent> log) {
    Optional<Step> inFull = newton == null ? nextInFull(timeLeft, log) : Optional.empty();
    return inFull.orElseGet(() -> orChains(newton().next(timeLeft, log)));
  }

  private Optional<Step> nextInFull(Supplier<Duration> timeLeft, Consumer<CutEvent> log) {
    try {
      return chain.nextInFull(timeLeft, log);
    } catch (SolverException e) {
      LOG.warn("A solver failed under chain, so newton takes over", e);
      return Optional.empty();
    }
  }

  /** Newton's step, unless it ends the search with less than chain had. */
  private Step orChains(Step step) {
    if (step instanceof Step.Settle settle) {
      return chain
          .inHand(settle.stopReason())
          .filter(own -> own.plan().cost() < settle.plan().cost())
          .map(
              own ->
                  settle.status() == Status.OPTIMAL
                      ? new Step.Settle(own.plan(), own.parts(), Status.OPTIMAL, own.stopReason())
                      : own)
          .orElse(settle);
    }
    return step instanceof Step.Fail fail
        ? chain.inHand(fail.stopReason()).map(Step.class::cast).orElse(fail)
        : step;
  }

  @Override
  public Step confirm(
      Settlement settlement, ConfirmedFleet confirmed, Supplier<Duration> timeLeft) {
    boolean priced = settlement.disaggregation().isPriced();
    method = priced ? Method.NEWTON : Method.CHAIN;
    return (priced ? newton() : chain).confirm(settlement, confirmed, timeLeft);
  }

  /** The method that is searching, or whose plan is settled. */
  Method method() {
    return method;
  }

  @Override
  public Map<Integer, List<Ordering>> usefulOrderings() {
    return chain.usefulOrderings();
  }

  @Override
  public Map<Integer, Prices> usefulPrices() {
    return newton == null ? Map.of() : newton.usefulPrices();
  }

  @Override
  public void close() {
    chain.close();
    if (newton != null) {
      newton.close();
    }
  }
}
