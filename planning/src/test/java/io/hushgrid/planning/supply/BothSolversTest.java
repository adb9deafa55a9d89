package io.hushgrid.planning.supply;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hushgrid.barrier.Barrier;
import io.hushgrid.barrier.Centre;
import io.hushgrid.planning.grid.GridFile;
import io.hushgrid.planning.supply.Flow.Excess;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Plan;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Each rule reaches both solvers. For one period of half an hour, the cost of a load and the price
 * of one more kWh are worked out by hand, on each side of the rule.
 */
class BothSolversTest {
  private static final double HOURS = 0.5;

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          within the import limit | 4  | 4   | 2   | importLimitKw: 5
          within a priced limit   | 4  | 4   | 2   | importLimitKw: 5, overloadPricePerKwh: 10
          beyond a priced limit   | 7  | 17  | 12  | importLimitKw: 5, overloadPricePerKwh: 10
          within the export limit | -2 | -1  | 1   | exportPricePerKwh: 1, exportLimitKw: 3
          below the peak so far   | 4  | 4   | 2   | peakPricePerKw: 3, peakSoFarKw: 5
          above the peak so far   | 7  | 13  | 8   | peakPricePerKw: 3, peakSoFarKw: 5
          a squared import        | 4  | 8   | 6   | quadraticCost: 0.5
          buying, and not selling | 4  | 4   | 2   | exportPricePerKwh: 3, exportLimitKw: 9
          selling, and not buying | -4 | -6  | 3   | exportPricePerKwh: 3, exportLimitKw: 9
          """)
  void theConnection(String rule, double loadKw, double cost, double price, String fields) {
    assertServes(supply(connection(fields), loadKw), cost, price);
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          within its import limit | 4  | 4  | 2  | importLimitKw: 5
          within a priced limit   | 4  | 4  | 2  | importLimitKw: 5, overloadPricePerKwh: 10
          beyond a priced limit   | 7  | 17 | 12 | importLimitKw: 5, overloadPricePerKwh: 10
          all its PV flows out    | 1  | -2 | 1  | pvKw: 5, exportLimitKw: 6
          some PV is curtailed    | 1  | -1 | 0  | pvKw: 5, exportLimitKw: 2
          its base load is served | 1  | 4  | 2  | baseLoadKw: 3
          """)
  void aNode(String rule, double loadKw, double cost, double price, String fields) {
    String grid = connection("exportPricePerKwh: 1, exportLimitKw: 9") + node(fields);
    assertServes(supply(grid, loadKw), cost, price);
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          below its minimum    | 1 | 2 | 0 | minKw: 4, segments: [{upToKw: 9, costPerKwh: 1}]
          above its minimum    | 6 | 3 | 1 | minKw: 4, segments: [{upToKw: 9, costPerKwh: 1}]
          before the cost falls| 2 | 3 | 3 | segments: [{upToKw: 4, costPerKwh: 3}, {upToKw: 9, costPerKwh: 1}]
          after the cost falls | 6 | 7 | 1 | segments: [{upToKw: 4, costPerKwh: 3}, {upToKw: 9, costPerKwh: 1}]
          after the cost rises | 6 | 5 | 3 | segments: [{upToKw: 4, costPerKwh: 1}, {upToKw: 9, costPerKwh: 3}]
          """)
  void aGenerator(String rule, double loadKw, double cost, double price, String fields) {
    assertServes(supply("generators: [{" + fields + "}]", loadKw), cost, price);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          6  | connection: {importLimitKw: 5}
          -4 | connection: {exportLimitKw: 3}
          -1 | pvKw: 5
          6  | generators: [{segments: [{upToKw: 5}]}]
          6  | connection: {}; network: [{id: a, importLimitKw: 5}]
          -4 | connection: {exportLimitKw: 9}; network: [{id: a, exportLimitKw: 3}]
          """)
  void aLoadBeyondAHardLimitIsNotServed(double loadKw, String lines) {
    Supply supply = supply(lines.replace("; ", "\n"), loadKw);
    try (Solver solver = Solver.once()) {
      new SupplyModel(solver, supply, new Tangents()).limitAgents();
      assertThat(solver.solveLinear()).isFalse();
    }
    assertThat(centre(new SupplyProgram(supply, null, true), supply).isFeasible()).isFalse();
  }

  @ParameterizedTest
  @CsvSource({"1, 4, 4, 2", "1, 7, 8.5, 3.5", "-1, 3, 4.5, 0.5", "-1, 7, 7, 2"})
  void aFurtherPriceIsOneStatement(int sign, double loadKw, double cost, double price) {
    // Each kWh by which a flow is above, or below, 5 kW costs 1.5.
    Excess fromFiveKw = new Excess(sign, new double[] {sign * 5}, new double[] {1.5}, false);
    for (String network : List.of("", node("importLimitKw: 20, overloadPricePerKwh: 9"))) {
      Supply supply = supply(connection("") + network, loadKw);
      supply.nodes.get(supply.nodes.size() - 1).feeds().get(0).excesses.add(fromFiveKw);
      assertThat(assertServes(supply, cost, price).overloadKwh()).isZero();
    }
  }

  @Test
  void theEnergyBeyondEveryPricedLimitIsReported() {
    String limit = "overloadPricePerKwh: 1, importLimitKw: ";
    Plan plan = assertServes(supply(connection(limit + 5) + node(limit + 6), 7), 8.5, 4);
    assertThat(plan.overloadKwh()).isCloseTo((2 + 1) * HOURS, within(1e-9));
  }

  private static Plan assertServes(Supply supply, double cost, double pricePerKwh) {
    int node = supply.nodes.size() - 1;
    Plan plan;
    try (Solver solver = Solver.mixedInteger()) {
      SupplyModel model = new SupplyModel(solver, supply, new Tangents());
      model.limitAgents();
      model.makeBinariesWhole();
      assertThat(solver.solveMixed(1e-9, Duration.ofMinutes(1))).isTrue();
      plan = model.plan();
      assertThat(model.value()).as("the linear model's cost").isCloseTo(cost, within(1e-6));
    }
    assertThat(plan.cost()).as("the plan's cost").isCloseTo(cost, within(1e-6));
    SupplyProgram program = new SupplyProgram(supply, plan, true);
    Centre centre = centre(program, supply);
    assertThat(centre.isFeasible()).isTrue();
    assertThat(centre.multiplier(program.firstRow(node)) / HOURS)
        .as("the barrier's price")
        .isCloseTo(pricePerKwh, within(1e-4));
    return plan;
  }

  private static Centre centre(SupplyProgram program, Supply supply) {
    int node = supply.nodes.size() - 1;
    Barrier.Response load =
        new Barrier.Response(
            program.firstRow(node), supply.fleet.at(node).mostKw(), new double[1][1]);
    return new Barrier(program.program())
        .centre(program.costsAt(unused -> new double[1], 0), 1e-7, List.of(load));
  }

  /** A grid with a fixed load at its last node. */
  private static Supply supply(String lines, double loadKw) {
    String document = "horizon: {start: 2024-05-12T12:00Z, step: PT30M, periods: 1}\n" + lines;
    Grid grid = GridFile.parse("grid", document.getBytes(StandardCharsets.UTF_8));
    FleetLimits load = FleetLimits.around(new double[] {loadKw}, 0, 0);
    return new Supply(grid, new NodeFleets(Map.of(grid.network().size(), load), true));
  }

  private static String connection(String fields) {
    return "connection: {importPricePerKwh: 2, " + fields + "}\n";
  }

  private static String node(String fields) {
    return "network: [{id: street, " + fields + "}]\n";
  }
}
