package io.hushgrid.auditor;

import static org.assertj.core.api.Assertions.assertThat;

import io.hushgrid.planning.supply.Reserves;
import io.hushgrid.protocol.cohort.Headcount;
import io.hushgrid.protocol.query.Ordering;
import io.hushgrid.protocol.query.QuestionCodec;
import io.hushgrid.protocol.query.SurveyCodec;
import io.hushgrid.protocol.run.Absent;
import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.NetworkNode;
import io.hushgrid.schemas.message.NodeReserve;
import io.hushgrid.schemas.message.StandingLoad;
import io.hushgrid.schemas.message.Survey;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

/** The audit and the operator derive the reserve apart, and must agree. */
class DerivedGridsTest {
  private static final int PERIODS = 2;

  /** A house behind a street, and another street beside it. Each may export 10 kW. */
  private static final Grid GRID =
      new Grid(
          new Horizon(Instant.EPOCH, Duration.ofHours(1), PERIODS, ZoneOffset.UTC),
          each(1),
          each(0),
          each(0.5),
          new Connection(each(0.2), each(50), each(0), each(10), 0, 0),
          List.of(),
          null,
          List.of(node("street", 0), node("house", 1), node("other", 0)),
          "");

  private static double[] each(double value) {
    return new double[] {value, value};
  }

  private static NetworkNode node(String id, int parent) {
    return new NetworkNode(id, parent, each(20), each(10), null, null, each(1), each(0));
  }

  private static SurveyedFleet standing(double[] kw) {
    SurveyCodec codec =
        QuestionCodec.of(
                new Survey(false, Ordering.pack(List.of(Ordering.earliest(PERIODS))), false, true),
                PERIODS)
            .survey()
            .orElseThrow();
    long[] total = new long[codec.length()];
    Headcount size = Headcount.ofGateways(10);
    codec.addStanding(total, size.unit(), kw);
    return SurveyedFleet.read(codec, total, size);
  }

  /** The audit's grid, once it is seen to be the operator's. */
  private static Grid derived(Absent absent, Map<Integer, double[]> presentKw) {
    Map<Integer, SurveyedFleet> surveys = new HashMap<>();
    presentKw.forEach((node, kw) -> surveys.put(node, standing(kw)));
    List<NodeReserve> audits = DerivedGrids.reserves(GRID, absent, surveys);
    List<NodeReserve> operators = Reserves.of(GRID, absent, presentKw);
    Grid grid = DerivedGrids.withReserves(GRID, audits);

    assertThat(audits).usingRecursiveComparison().isEqualTo(operators);
    assertThat(grid).usingRecursiveComparison().isEqualTo(Reserves.added(GRID, operators));
    return grid;
  }

  @Test
  void whatTheAbsentDrawIsLoadAndWhatTheyFeedInTakesUpExportLimits() {
    Absent absent =
        new Absent(
            Map.of(2, 4), Map.of(2, new StandingLoad(2, new double[] {9, -5}, new int[] {0, 6})));

    Grid grid = derived(absent, Map.of(2, new double[] {2, 1}, 3, each(100)));

    assertThat(grid.network().get(1).baseLoadKw()).containsExactly(1 + 7, 1 + 4 * 0.5);
    assertThat(grid.network().get(0).baseLoadKw()).containsExactly(1, 1);
    assertThat(grid.network().stream().map(node -> node.exportLimitKw()[1]))
        .containsExactly(4.0, 4.0, 10.0);
    assertThat(grid.connection().exportLimitKw()).containsExactly(10, 4);
  }

  @Test
  void withNoLastPlanEachAbsentHouseholdGetsTheAllowance() {
    assertThat(derived(new Absent(Map.of(0, 30), Map.of()), Map.of()).baseLoadKw())
        .containsExactly(16, 16);
  }

  @Test
  void theyAgreeOnAnyAbsenceAndNoLimitFallsBelowZero() {
    Random random = new Random(1);
    Supplier<double[]> series =
        () -> random.ints(PERIODS, -40, 40).mapToDouble(quarters -> quarters / 4.0).toArray();
    for (int trial = 0; trial < 200; trial++) {
      Absent absent = new Absent(new TreeMap<>(), new TreeMap<>());
      Map<Integer, double[]> presentKw = new HashMap<>();
      for (int node = 0; node < 4; node++) {
        if (random.nextBoolean()) {
          absent.agents().put(node, random.nextInt(5));
        }
        if (random.nextBoolean()) {
          absent
              .standing()
              .put(
                  node, new StandingLoad(node, series.get(), random.ints(PERIODS, 0, 5).toArray()));
        }
        if (random.nextBoolean()) {
          presentKw.put(node, series.get());
        }
      }

      assertThat(
              Arrays.stream(derived(absent, presentKw).connection().exportLimitKw())
                  .min()
                  .orElseThrow())
          .isNotNegative();
    }
  }
}
