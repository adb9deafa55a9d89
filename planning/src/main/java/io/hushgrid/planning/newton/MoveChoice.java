package io.hushgrid.planning.newton;

import static java.util.Objects.requireNonNull;

import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPVariable;
import io.hushgrid.planning.supply.FleetLink;
import io.hushgrid.planning.supply.PriceBand;
import io.hushgrid.planning.supply.Solver;
import io.hushgrid.planning.supply.SolverException;
import io.hushgrid.planning.supply.SupplyModel;
import io.hushgrid.planning.supply.Tangents;
import io.hushgrid.protocol.query.Mix;
import io.hushgrid.schemas.message.Move;
import io.hushgrid.schemas.message.Plan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The moves to take among one round's candidates: at most one pattern in each slot, and any mix of
 * its schedules. The supply's own binaries are chosen with them.
 *
 * @param plan The supply after the moves.
 * @param moves Each node's moves.
 * @param missedKw By how much that supply misses the nodes' totals in each period.
 * @param value Its cost, with the price of all that it misses.
 */
record MoveChoice(Plan plan, Map<Integer, List<Move>> moves, double[] missedKw, double value) {
  double mostMissedKw() {
    return Arrays.stream(missedKw).max().orElseThrow();
  }

  /** One pattern of a slot: whether it is chosen, and the weights of its schedules. */
  private record Offer(
      int slot, int pattern, int perSlot, MPVariable chosen, Map<Integer, MPVariable> weights) {}

  /**
   * What a choice is made from.
   *
   * @param bands The prices at which the supply may miss each node's total.
   * @param error How far from the best it may be, as money.
   */
  record Terms(
      PricedProblem problem,
      Map<Integer, CandidateTotal> totals,
      Map<Integer, PriceBand> bands,
      double error) {
    /** The supply under a plan's binaries, after these moves. */
    MoveChoice after(Map<Integer, List<Move>> moves, @Nullable Plan held) {
      try (Solver solver = Solver.once()) {
        SupplyModel supply =
            new SupplyModel(solver, problem.grid(), problem.fleet(), new Tangents());
        supply.hold(held);
        Map<Integer, FleetLink> links = new TreeMap<>();
        totals.forEach(
            (node, total) -> {
              List<Move> own = moves.getOrDefault(node, List.of());
              links.put(
                  node, link(solver, supply, node, total.kwAfter(own), total.ownCostAfter(own)));
            });
        solver.shrinkObjective();
        while (solver.solveLinear()) {
          Plan plan = supply.plan();
          double[] missedKw = new double[plan.importKw().length];
          double value = plan.cost();
          for (Map.Entry<Integer, FleetLink> link : links.entrySet()) {
            for (int t = 0; t < missedKw.length; t++) {
              missedKw[t] += Math.abs(link.getValue().lackingKw(t));
              value +=
                  requireNonNull(bands.get(link.getKey())).costOf(t, link.getValue().lackingKw(t));
            }
          }
          if (!supply.refine(error / 100)) {
            return new MoveChoice(plan, moves, missedKw, value);
          }
        }
        throw new SolverException("no supply serves even a total that may be missed");
      }
    }

    private MoveTuning.Choices tuning() {
      return problem.tuning().moves().choices();
    }

    private FleetLink link(
        Solver solver, SupplyModel supply, int node, double[] kw, double ownCost) {
      FleetLink link =
          new FleetLink(
              solver,
              supply,
              node,
              kw,
              ownCost,
              solver.isMixed() ? tuning().negligible() : tuning().exact());
      PriceBand band = requireNonNull(bands.get(node));
      link.allowImbalance(problem.widestKw(), t -> band.earned()[t], t -> band.paid()[t]);
      return link;
    }

    /** The best choice that a short search finds, which is no worse than one in hand. */
    MoveChoice betterThan(MoveChoice still) {
      try (Solver mixed = Solver.mixedInteger();
          Solver linear = Solver.once()) {
        SupplyModel searched =
            new SupplyModel(mixed, problem.grid(), problem.fleet(), new Tangents());
        Map<Integer, List<Offer>> offers = offers(mixed, searched, still.plan);
        List<MPVariable> choices = choices(offers);
        choices.forEach(chosen -> chosen.setInteger(true));
        searched.makeBinariesWhole();
        searched.hint(still.plan, choices);
        double unit = mixed.shrinkObjective() * searched.scale().money();
        if (!mixed.searchMixed(
            error / unit, problem.tuning().programs().searchNodes(), tuning().longest())) {
          return still;
        }
        // Only the simplex method gives weights that keep a limit exactly.
        SupplyModel exact =
            new SupplyModel(linear, problem.grid(), problem.fleet(), new Tangents());
        Map<Integer, List<Offer>> same = offers(linear, exact, still.plan);
        List<MPVariable> fixed = choices(same);
        for (int i = 0; i < fixed.size(); i++) {
          double chosen = Math.rint(choices.get(i).solutionValue());
          fixed.get(i).setBounds(chosen, chosen);
        }
        exact.hold(searched.plan());
        linear.shrinkObjective();
        Map<Integer, List<Move>> moves = new TreeMap<>();
        (isSolved(linear) ? same : offers)
            .forEach(
                (node, own) ->
                    moves.put(node, own.stream().flatMap(offer -> read(offer).stream()).toList()));
        MoveChoice found = after(moves, searched.plan());
        // A move that costs the same is taken, since it may make room for a better one.
        return found.value <= still.value + error / 100 ? found : still;
      } catch (SolverException e) {
        Trace.LOG.warn(
            "No move in this round. The schedules hold, and new candidates will follow", e);
        return still;
      }
    }

    private static boolean isSolved(Solver linear) {
      try {
        return linear.solveLinear();
      } catch (SolverException e) {
        Trace.LOG.debug("The moves keep the weights of their search", e);
        return false;
      }
    }

    private static List<MPVariable> choices(Map<Integer, List<Offer>> offers) {
      return offers.values().stream()
          .flatMap(List::stream)
          .filter(offer -> offer.pattern > 0)
          .map(Offer::chosen)
          .toList();
    }

    private Map<Integer, List<Offer>> offers(Solver solver, SupplyModel supply, Plan near) {
      supply.touchAround(near, problem.moveKw());
      Map<Integer, List<Offer>> offers = new TreeMap<>();
      totals.forEach((node, total) -> offers.put(node, offers(solver, supply, node, total)));
      return offers;
    }

    private List<Offer> offers(Solver solver, SupplyModel supply, int node, CandidateTotal total) {
      FleetLink link = link(solver, supply, node, total.kw()[0], total.ownCosts()[0]);
      List<Offer> offers = new ArrayList<>();
      for (int slot = 0; slot < total.slots(); slot++) {
        MPConstraint one = solver.row(0, 1);
        for (Map.Entry<Integer, List<Integer>> own : total.byPattern(slot).entrySet()) {
          int pattern = own.getKey();
          MPVariable chosen =
              solver.variable(
                  0, 1, pattern == 0 ? 0 : -tuning().reward() * error / supply.scale().money());
          one.setCoefficient(chosen, 1);
          MPConstraint whole = solver.row(0, 0);
          whole.setCoefficient(chosen, -1);
          Map<Integer, MPVariable> weights = new TreeMap<>();
          for (int candidate : own.getValue()) {
            int point = total.indexOf(slot, candidate);
            MPVariable weight = solver.variable(0, 1, 0);
            whole.setCoefficient(weight, 1);
            link.addPriced(weight, link.coordinates(total.kw()[point], total.ownCosts()[point]));
            weights.put(candidate, weight);
          }
          offers.add(new Offer(slot, pattern, total.perSlot(), chosen, weights));
        }
      }
      return offers;
    }

    private static Optional<Move> read(Offer offer) {
      long[] weights = new long[offer.perSlot];
      long left = Mix.WHOLE_WEIGHT;
      int last = 0;
      for (Map.Entry<Integer, MPVariable> weight : offer.weights.entrySet()) {
        last = weight.getKey();
        weights[last] =
            Math.max(
                0,
                Math.min(left, Math.round(weight.getValue().solutionValue() * Mix.WHOLE_WEIGHT)));
        left -= weights[last];
      }
      boolean taken =
          offer.pattern == 0 ? left < Mix.WHOLE_WEIGHT * (1 - 1e-6) : left < Mix.WHOLE_WEIGHT / 2;
      weights[last] += offer.pattern == 0 ? 0 : left;
      return taken ? Optional.of(new Move(offer.slot, weights)) : Optional.empty();
    }
  }
}
