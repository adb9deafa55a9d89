package io.hushgrid.planning.supply;

import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.Generator;
import io.hushgrid.schemas.message.GeneratorPlan;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.NetworkNode;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.Segment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What a dispatch costs, from the grid's own terms and with no solver in between. */
public final class Costs {
  private Costs() {}

  /** The cost of buying, selling and generating as given. */
  public static double of(
      Grid grid, double[] importKw, double[] exportKw, List<GeneratorPlan> generators) {
    double hours = grid.horizon().hours();
    double cost = 0;
    Connection link = grid.connection();
    if (link != null) {
      for (int t = 0; t < importKw.length; t++) {
        double rate = link.importPricePerKwh()[t] + link.quadraticCost() * importKw[t];
        cost += (rate * importKw[t] - link.exportPricePerKwh()[t] * exportKw[t]) * hours;
      }
      cost +=
          link.peakPricePerKw()
              * Math.max(0, Arrays.stream(importKw).max().orElse(0) - link.peakSoFarKw());
    }
    for (int i = 0; i < generators.size(); i++) {
      cost += of(grid.generators().get(i), generators.get(i), hours);
    }
    return cost;
  }

  /** The plan of a dispatch, at its whole cost. */
  static Plan planOf(Grid grid, Plan dispatch) {
    double cost =
        of(grid, dispatch.importKw(), dispatch.exportKw(), dispatch.generators())
            + dispatch.deviceCost();
    List<Overload> overloads = new ArrayList<>();
    Connection link = grid.connection();
    if (link != null) {
      overloads.add(
          Overload.of(dispatch.importKw(), 1, link.importLimitKw(), link.overloadPricePerKwh()));
    }
    for (int i = 0; i < grid.network().size(); i++) {
      NetworkNode node = grid.network().get(i);
      overloads.add(
          Overload.of(
              dispatch.nodes().get(i).flowKw(),
              1,
              node.importLimitKw(),
              node.overloadPricePerKwh()));
      overloads.add(
          Overload.of(
              dispatch.nodes().get(i).flowKw(),
              -1,
              node.exportLimitKw(),
              node.exportOverloadPricePerKwh()));
    }
    double hours = grid.horizon().hours();
    return new Plan(
        cost + hours * overloads.stream().mapToDouble(over -> over.kw * over.price).sum(),
        dispatch.aggregateKw(),
        dispatch.importKw(),
        dispatch.exportKw(),
        dispatch.spillKw(),
        dispatch.generators(),
        dispatch.deviceCost(),
        0,
        hours * overloads.stream().mapToDouble(Overload::kw).sum(),
        dispatch.nodes());
  }

  /** The power beyond a priced limit, summed over periods. */
  private record Overload(double kw, double price) {
    static Overload of(double[] kw, int sign, double[] limitKw, @Nullable Double price) {
      return price == null
          ? new Overload(0, 0)
          : new Overload(
              IntStream.range(0, kw.length)
                  .mapToDouble(t -> Math.max(0, sign * kw[t] - limitKw[t]))
                  .sum(),
              price);
    }
  }

  private static double of(Generator generator, GeneratorPlan plan, double hours) {
    double cost = 0;
    boolean before = generator.initiallyOn();
    for (int t = 0; t < plan.kw().length; t++) {
      double floor = 0;
      for (Segment segment : generator.segments()) {
        cost +=
            segment.costPerKwh()
                * Math.max(0, Math.min(plan.kw()[t], segment.upToKw()) - floor)
                * hours;
        floor = segment.upToKw();
      }
      if (plan.on()[t]) {
        cost += generator.runningCostPerHour() * hours + (before ? 0 : generator.startCost());
      }
      before = plan.on()[t];
    }
    return cost;
  }
}
