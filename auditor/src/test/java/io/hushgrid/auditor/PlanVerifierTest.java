package io.hushgrid.auditor;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.Generator;
import io.hushgrid.schemas.message.GeneratorPlan;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.Segment;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Two hours, 3 kW of fleet and 1 kW of base load in each, and 1 kW of PV in the first. */
class PlanVerifierTest {
  private static final Grid GRID =
      new Grid(
          new Horizon(Instant.EPOCH, Duration.ofHours(1), 2, ZoneOffset.UTC),
          new double[] {1, 1},
          new double[] {1, 0},
          new double[2],
          new Connection(
              new double[] {0.1, 0.2},
              new double[] {3, 3},
              new double[] {0.05, 0.05},
              new double[] {1, 1},
              0.5,
              0.01),
          List.of(
              new Generator(
                  "gas",
                  1,
                  List.of(new Segment(2, 0.3), new Segment(6, 0.2)),
                  0.1,
                  1,
                  false,
                  Double.POSITIVE_INFINITY,
                  2,
                  0)));

  private static void check(
      double cost, double[] bought, double[] sold, double[] spilled, double... madeKw) {
    GeneratorPlan gas =
        new GeneratorPlan("gas", new boolean[] {madeKw[0] > 0, madeKw[1] > 0}, madeKw);
    new PlanVerifier(GRID, new Plan(cost, kw(3, 3), bought, sold, spilled, List.of(gas))).check();
  }

  private static double[] kw(double... values) {
    return values;
  }

  @Test
  void everyTermOfTheCostCounts() {
    // Energy 0.3, square 0.09, peak 1.5, sold -0.05, fuel 0.6 + 0.6, running 0.1, start 1.
    check(4.14, kw(3, 0), kw(0, 1), kw(0, 0), 0, 5);
    assertThatThrownBy(() -> check(4.1399, kw(3, 0), kw(0, 1), kw(0, 0), 0, 5))
        .hasMessageContaining("costs 4.14");
    assertThatThrownBy(() -> check(Double.NaN, kw(3, 0), kw(0, 1), kw(0, 0), 0, 5))
        .hasMessageContaining("costs 4.14");
  }

  @Test
  void eachRuleIsNamedWhenBroken() {
    assertThatThrownBy(() -> check(0, kw(2.9, 0), kw(0, 0), kw(0, 0), 0, 4))
        .hasMessageContaining("does not meet the load");
    assertThatThrownBy(() -> check(0, kw(3, 4), kw(0, 0), kw(0, 0), 0, 0))
        .hasMessageContaining("01:00:00Z the import is beyond");
    assertThatThrownBy(() -> check(0, kw(3, 0), kw(0, 2), kw(0, 0), 0, 6))
        .hasMessageContaining("export is beyond");
    assertThatThrownBy(() -> check(0, kw(3, 1), kw(0, 1), kw(0, 0), 0, 4))
        .hasMessageContaining("bought and sold at once");
    assertThatThrownBy(() -> check(0, kw(2, 0), kw(0, 0), kw(-1, 0), 0, 4))
        .hasMessageContaining("spilled");
    assertThatThrownBy(() -> check(0, kw(2.5, 0), kw(0, 0), kw(0, 0), 0.5, 4))
        .hasMessageContaining("beyond its limits");
    assertThatThrownBy(() -> check(0, kw(3, 0), kw(0, 0), kw(0, 3), 0, 7))
        .hasMessageContaining("beyond its limits");
    assertThatThrownBy(() -> check(0, kw(3), kw(0, 0), kw(0, 0), 0, 4))
        .hasMessageContaining("one number for each period");
  }

  @Test
  void aGeneratorMayNotStopBeforeItsMinimumTime() {
    GeneratorPlan gas = new GeneratorPlan("gas", new boolean[] {true, false}, kw(3, 0));
    assertThatThrownBy(
            new PlanVerifier(
                    GRID, new Plan(0, kw(3, 2), kw(0, 3), kw(0, 0), kw(0, 0), List.of(gas)))
                ::check)
        .hasMessageContaining("stops before its minimum time");
  }
}
