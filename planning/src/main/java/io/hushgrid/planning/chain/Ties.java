package io.hushgrid.planning.chain;

import static java.util.Objects.requireNonNull;

import io.hushgrid.planning.master.Gap;
import io.hushgrid.planning.master.Master;
import io.hushgrid.planning.master.Priced;
import io.hushgrid.planning.supply.NodeFleets;
import io.hushgrid.planning.supply.SolverException;
import io.hushgrid.planning.supply.Tilt;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.MasterSolved;
import io.hushgrid.schemas.message.Plan;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Once the gap has closed, looks among the plans of that cost for the one that people would rather
 * have. It is the same search under a {@link Tilt}, and nothing of it is logged or proves a bound.
 */
final class Ties implements AutoCloseable {
  /** The part of the gap that breaking ties may cost. */
  private static final double ALLOWANCE = 0.25;

  /** The tilt, as a part of the usual price. It falls while it outweighs a true difference. */
  private static final double FIRST_TILT = 1e-3;

  private static final double TILT_FALL = 1.0 / 16;
  private static final int MOST_FALLS = 3;

  /** The search ends within what it would weigh to spill this part of the fleet's energy. */
  private static final double TOLERANCE = 1e-5;

  /** Other binaries must gain this many times as much. */
  private static final double BINARIES_TOLERANCE = 100;

  private static final int MOST_CHOICES = 4;
  private static final Duration LONGEST_CHOICE = Duration.ofSeconds(2);

  /** Prices that differ by less than this part of the tilt are the same. */
  private static final double SAME_PRICE = 1e-5;

  private final Search search;
  private final Map<Integer, KnownPoints> points;
  private final Gap gap;
  private final Plan cheapest;
  private final double toleranceKw;
  private final List<Plan> tried = new ArrayList<>();
  private Tilt tilt;
  private Master master;
  private @Nullable Plan otherBinaries;
  private int falls;
  private int choicesLeft;
  private Plan plan;
  private Map<Integer, List<Route>> mix;
  private double dislike = Double.POSITIVE_INFINITY;

  /** Starts from the best plan of a search that has closed its gap. */
  Ties(Grid grid, NodeFleets fleet, Map<Integer, KnownPoints> points, Search search, Gap gap) {
    this.search = search;
    this.points = points;
    this.gap = gap;
    cheapest = search.best().orElseThrow();
    tried.add(cheapest);
    plan = cheapest;
    mix = search.bestMix();
    search.mixer().startFrom(mix);
    toleranceKw =
        TOLERANCE
            * Math.max(
                fleet.total().peakKw(), Arrays.stream(plan.aggregateKw()).map(Math::abs).sum());
    tilt = Tilt.of(FIRST_TILT, grid, fleet, cheapest);
    master = search.master().tilted(tilt);
    choicesLeft = master.hasBinaries() ? MOST_CHOICES : 0;
  }

  /** Takes the best of the known mixes, and says where to ask if the cuts allow a better one. */
  Optional<Search.Open> advance(Duration timeLeft) {
    try {
      Optional<Search.Open> own = otherBinaries == null ? narrow() : Optional.empty();
      Optional<Search.Open> other = narrowOthers(timeLeft);
      return other
          .or(() -> own)
          .map(open -> new Search.Open(ranked(open.outer()), ranked(open.inner())));
    } catch (SolverException e) {
      // The plan in hand costs the same.
      return Optional.empty();
    }
  }

  /** Under the cheapest plan's binaries, which some known mix keeps. */
  private Optional<Search.Open> narrow() {
    InnerProblem.Solution inner = mix(cheapest, Double.POSITIVE_INFINITY);
    while (!isAsCheap(inner.priced()) && falls++ < MOST_FALLS) {
      tilt = tilt.times(TILT_FALL);
      master.close();
      master = search.master().tilted(tilt);
      inner = mix(cheapest, Double.POSITIVE_INFINITY);
    }
    Priced known = inner.priced();
    return inner.feasible() && isAsCheap(known)
        ? promising(cheapest).map(outer -> new Search.Open(outer, known))
        : Optional.empty();
  }

  /** Under binaries of the same cost that allow a better plan, such as an earlier start. */
  private Optional<Search.Open> narrowOthers(Duration timeLeft) {
    boolean hadOthers = otherBinaries != null;
    while (otherBinaries != null || choose(timeLeft)) {
      Plan held = requireNonNull(otherBinaries);
      Priced outer = promising(held).filter(this::isAsCheap).orElse(null);
      if (outer != null) {
        Priced inner = mix(held, outer.value() + gap.at(outer.value())).priced();
        return dislikeOf(outer) < dislike - toleranceKw
            ? Optional.of(new Search.Open(outer, inner))
            : Optional.empty();
      }
      otherBinaries = null;
    }
    return hadOthers ? narrow() : Optional.empty();
  }

  /** Lets the master problem choose, and says whether it promises more with other binaries. */
  private boolean choose(Duration timeLeft) {
    if (choicesLeft == 0 || timeLeft.compareTo(LONGEST_CHOICE.multipliedBy(MOST_CHOICES)) < 0) {
      return false;
    }
    Gap error = errorOf(BINARIES_TOLERANCE * toleranceKw);
    MasterSolved solved = master.solve(error, LONGEST_CHOICE);
    Plan chosen = solved.plan();
    if (chosen != null
        && tried.stream().noneMatch(earlier -> master.sameBinaries(earlier, chosen))) {
      double value = requireNonNull(solved.lowerBound()) + error.at(cheapest.cost());
      Priced promised = new Priced(value, chosen, new double[0][]);
      if (isAsCheap(promised) && dislikeOf(promised) < dislike - BINARIES_TOLERANCE * toleranceKw) {
        tried.add(chosen);
        otherBinaries = chosen;
      }
    }
    choicesLeft = otherBinaries == null ? 0 : choicesLeft - 1;
    return otherBinaries != null;
  }

  /** The outer solution, if it is liked better than the plan in hand . */
  private Optional<Priced> promising(Plan held) {
    return master
        .solveLinear(held, errorOf(toleranceKw / 4))
        .filter(outer -> dislikeOf(outer) < dislike - toleranceKw);
  }

  private InnerProblem.Solution mix(Plan held, double tooCheap) {
    InnerProblem.Solution inner =
        search.mixer().mix(held, tilt, tooCheap, value -> tilt.ofSpill() * toleranceKw / 4);
    if (inner.feasible() && isAsCheap(inner.priced()) && dislikeOf(inner.priced()) < dislike) {
      dislike = dislikeOf(inner.priced());
      plan = inner.priced().plan();
      mix = inner.mix();
    }
    return inner;
  }

  private boolean isAsCheap(Priced solution) {
    double cost = solution.plan().cost();
    return gap.part(ALLOWANCE).closes(cheapest.cost(), cost)
        && gap.closes(search.lowerBound(), cost);
  }

  /** The tilt's part of a solution's value, as the kW of spill that would weigh as much. */
  private double dislikeOf(Priced solution) {
    return (solution.value() - solution.plan().cost()) / tilt.ofSpill();
  }

  private Gap errorOf(double kw) {
    return new Gap(kw * tilt.ofSpill() / Math.max(1, Math.abs(cheapest.cost())));
  }

  /** The probes' noise would drown the tilt, so orderings are asked about the prices' ranks. */
  private Priced ranked(Priced solution) {
    double[][] prices = solution.prices().clone();
    points.forEach(
        (node, known) -> {
          if (known instanceof PrefixGraph) {
            prices[node] = Probes.ranks(prices[node], SAME_PRICE * tilt.ofSpill());
          }
        });
    return new Priced(solution.value(), solution.plan(), prices);
  }

  /** The plan that is liked best so far. */
  Plan plan() {
    return plan;
  }

  /** Its routes at each node. */
  Map<Integer, List<Route>> routes() {
    return mix;
  }

  @Override
  public void close() {
    master.close();
  }
}
