package io.hushgrid.planning.supply;

import io.hushgrid.protocol.query.CandidatesCodec;
import io.hushgrid.protocol.query.PricesCodec;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.PriceSteps;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What it would cost to change one node's total in one period, from a dispatch in which all else
 * stays as it is. These prices only suggest moves, and the {@link SupplyModel} judges them.
 */
public final class MarginalPrices {
  /** A quadratic cost steps at these multiples of the unit, to each side of the dispatch. */
  private static final double[] SQUARE_STEPS = {-4, -1.5, -0.5, 0.5, 1.5, 4};

  /** A peak counts from this many units below the dispatch's, so that moves can lower it. */
  private static final double BELOW_PEAK = 0.5;

  private static final double MOST = PricesCodec.MAX_PRICE;

  private final Supply supply;
  private final Plan plan;

  private final double unitKw;
  private final double wideKw;

  /**
   * The prices around a dispatch.
   *
   * @param unitKw the power of a usual move
   */
  public MarginalPrices(Supply supply, Plan plan, double unitKw) {
    this.supply = supply;
    this.plan = plan;

    this.unitKw = unitKw;
    wideKw =
        1
            + 4
                * supply
                    .flows()
                    .mapToDouble(
                        flow -> Scale.largest(flow.neededKw) + Scale.largest(flow.neededBackKw))
                    .sum();
  }

  /** Each period's steps around a node's total, which the dispatch may not serve whole. */
  public List<PriceSteps> at(int node, double[] totalKw, PriceBand band) {
    return IntStream.range(0, supply.periods)
        .mapToObj(
            t ->
                delivered(node, t)
                    .shifted(plan.aggregateKwAt(node)[t] - totalKw[t] - askedKw(node, t))
                    .nearest(
                        CandidatesCodec.MOST_STEPS,
                        Math.max(-MOST, band.earned()[t]),
                        Math.min(MOST, band.paid()[t])))
        .toList();
  }

  /** What the dispatch asks at a node: its load less its PV, its agents, and the nodes below it. */
  private double askedKw(int node, int t) {
    double kw = supply.nodes.get(node).loadKw()[t] + plan.aggregateKwAt(node)[t];
    for (int below = 0; below < plan.nodes().size(); below++) {
      kw +=
          supply.grid.network().get(below).parent() == node
              ? plan.nodes().get(below).flowKw()[t]
              : 0;
    }
    return kw;
  }

  /** The price of all that a node asks. */
  private Steps delivered(int node, int t) {
    Supply.Node place = supply.nodes.get(node);
    Steps steps = node == 0 ? connection(t) : feed(node, t);
    double spareKw = place.spill().mostKw[t];
    for (int i = 0; node == 0 && i < supply.generators.size(); i++) {
      GeneratorRules rules = supply.generators.get(i);
      if (plan.generators().get(i).on()[t]) {
        double leastKw = rules.unit().minKw();
        spareKw += leastKw;
        steps = steps.shifted(leastKw);
        for (GeneratorRules.Piece piece : rules.curve()) {
          steps =
              steps.beside(
                  Steps.flat(
                      0,
                      piece.toKw() - Math.max(leastKw, piece.fromKw()),
                      piece.costPerKwh() * supply.hours));
        }
      }
    }
    return steps
        .beside(Steps.flat(-spareKw, 0, 0))
        .beside(Steps.flat(-wideKw, 0, -MOST))
        .beside(Steps.flat(0, wideKw, MOST));
  }

  private Steps connection(int t) {
    Steps bought = steps(supply.bought, t, plan.importKw());
    Steps sold = steps(supply.sold, t, plan.exportKw());
    if (supply.mustChooseDirection(t) && Supply.sells(plan, t)) {
      bought = bought.dearerFrom(0, -sold.above(0) - bought.above(0));
    }
    double[] soldKw = sold.edgesKw();
    for (int i = 0; i < sold.prices().length; i++) {
      bought =
          bought.beside(
              Steps.flat(
                  soldKw[i] - soldKw[i + 1], 0, Math.min(bought.above(0), -sold.prices()[i])));
    }
    return bought;
  }

  private Steps feed(int node, int t) {
    Flow flow = supply.nodes.get(node).feeds().get(0);
    double[] flowKw = plan.nodes().get(node - 1).flowKw();
    return delivered(flow.outOf, t)
        .shifted(flowKw[t] - askedKw(flow.outOf, t))
        .through(steps(flow, t, flowKw));
  }

  private Steps steps(Flow flow, int t, double[] plannedKw) {
    double square = flow.squarePrice * supply.hours;
    double lowestKw = plannedKw[t] + 1.5 * SQUARE_STEPS[0] * unitKw;
    Steps steps =
        Steps.flat(
            Math.max(-wideKw, flow.leastKw[t]),
            Math.min(wideKw, flow.mostKw[t]),
            flow.pricePerKwh[t] * supply.hours + 2 * square * lowestKw);
    for (int i = 0; i < SQUARE_STEPS.length && square > 0; i++) {
      double next = i + 1 < SQUARE_STEPS.length ? SQUARE_STEPS[i + 1] : 2 * SQUARE_STEPS[i];
      double middleKw = plannedKw[t] + (SQUARE_STEPS[i] + next) / 2 * unitKw;
      steps =
          steps.dearerFrom(
              plannedKw[t] + SQUARE_STEPS[i] * unitKw, 2 * square * (middleKw - lowestKw));
      lowestKw = middleKw;
    }
    for (Flow.Excess excess : flow.excesses) {
      double price =
          Double.isFinite(excess.thresholdKw()[t]) ? excess.pricePerKwh()[t] * supply.hours : 0;
      steps = steps.dearerFrom(excess.sign() * excess.thresholdKw()[t], price);
      steps = excess.sign() > 0 ? steps : steps.dearerFrom(-wideKw, -price);
    }
    for (Flow.Peak peak : flow.peaks) {
      double peakKw = Math.max(peak.thresholdKw(), Scale.largest(plannedKw));
      double fromKw = Math.max(peak.thresholdKw(), peakKw - BELOW_PEAK * unitKw);
      double shared =
          peak.pricePerKw()
              / (double) Math.max(1, Arrays.stream(plannedKw).filter(kw -> kw > fromKw).count());
      steps = steps.dearerFrom(fromKw, shared).dearerFrom(peakKw, peak.pricePerKw() - shared);
    }
    return steps;
  }
}
