package io.hushgrid.planning.supply;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hushgrid.planning.master.CutPool;
import io.hushgrid.planning.master.Gap;
import io.hushgrid.planning.master.Master;
import io.hushgrid.protocol.run.Absent;
import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.Generator;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.MasterSolved;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.Segment;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

/**
 * Each term of the grid, on a load so small that the cheapest dispatch can be worked out by hand.
 */
class SupplyRulesTest {
  private static final double NONE = Double.POSITIVE_INFINITY;

  @Test
  void importStopsAtItsLimit() {
    assertThat(serve(grid(link(1, 5, 0, 0, 0, 0, 1)), 5).plan().cost()).isCloseTo(5, within(1e-9));
    assertThat(serve(grid(link(1, 5, 0, 0, 0, 0, 1)), 5.1).infeasible()).isTrue();
  }

  @Test
  void feedInNeedsRoomToExport() {
    assertThat(serve(grid(link(1, NONE, 0.5, 2, 0, 0, 1)), -2).plan().cost())
        .isCloseTo(-1, within(1e-9));
    assertThat(serve(grid(link(1, NONE, 0.5, 2, 0, 0, 1)), -2.1).infeasible()).isTrue();
  }

  @Test
  void aNegativePriceCurtailsPvButBuysNoMoreThanTheLoad() {
    Plan plan = serve(withPv(grid(link(-1, NONE, 0, 0, 0, 0, 1)), 3), 5).plan();
    assertThat(plan.importKw()).containsExactly(new double[] {5}, within(1e-9));
    assertThat(plan.spillKw()).containsExactly(new double[] {3}, within(1e-9));
  }

  @Test
  void aGenerousFeedInTariffDoesNotBuyAndSellAtOnce() {
    Plan plan = serve(withPv(grid(link(1, NONE, 2, 10, 0, 0, 1)), 3), 1).plan();
    assertThat(plan.cost()).isCloseTo(-4, within(1e-9));
  }

  @Test
  void thePeakIsPaidForOnce() {
    assertThat(serve(grid(link(0, NONE, 0, 0, 2, 0, 3)), 1, 4, 4).plan().cost())
        .isCloseTo(8, within(1e-9));
  }

  @Test
  void theQuadraticCostSharesLoadWithAGeneratorAtEqualMarginalCost() {
    // Import costs 0.1 kW^2, so its marginal cost meets the generator's 1 at 5 kW.
    Plan plan =
        serve(grid(link(0, NONE, 0, 0, 0, 0.1, 1), unit(0, 0, 0, 0, 0, new Segment(20, 1))), 12)
            .plan();
    assertThat(plan.cost()).isCloseTo(2.5 + 7, within(1e-5));
  }

  @Test
  void aCheaperSegmentOpensOnlyWhenTheDearerOneIsFull() {
    Generator falling = unit(0, 0, 0, 0, 0, new Segment(10, 3), new Segment(30, 0.5));
    assertThat(serve(grid(link(2, NONE, 0, 0, 0, 0, 1), falling), 12).plan().cost())
        .isCloseTo(24, within(1e-9));
    assertThat(serve(grid(link(2, NONE, 0, 0, 0, 0, 1), falling), 30).plan().cost())
        .isCloseTo(40, within(1e-9));
  }

  @Test
  void aGeneratorSpillsRatherThanRunBelowItsMinimum() {
    assertThat(serve(island(1, unit(4, 0, 0, 0, 0, new Segment(10, 1))), 1).plan().cost())
        .isCloseTo(4, within(1e-9));
  }

  @Test
  void aDearStartKeepsTheGeneratorOnThroughALull() {
    assertThat(on(serve(island(3, unit(0, 1, 5, 0, 0, new Segment(10, 1))), 1, 0, 1)))
        .containsExactly(true, true, true);
    assertThat(on(serve(island(3, unit(0, 1, 0.5, 0, 0, new Segment(10, 1))), 1, 0, 1)))
        .containsExactly(true, false, true);
  }

  @Test
  void theMinimumUpTimeRoundsUpAndStopsAtTheHorizonsEnd() {
    assertThat(on(serve(island(5, unit(0, 1, 0, 1.5, 0, new Segment(10, 1))), 1, 0, 0, 0, 1)))
        .containsExactly(true, true, false, false, true);
  }

  @Test
  void aLullShorterThanTheMinimumDownTimeIsRunThrough() {
    assertThat(on(serve(island(6, unit(0, 1, 0, 0, 2, new Segment(10, 1))), 1, 0, 1, 0, 0, 1)))
        .containsExactly(true, true, true, false, false, true);
  }

  @Test
  void aGeneratorThatHasJustStoppedOwesTheRestOfItsDownTime() {
    Generator resting = new Generator("unit", 0, List.of(new Segment(10, 1)), 0, 0, false, 1, 0, 2);
    assertThat(serve(island(2, resting), 1, 0).infeasible()).isTrue();
    assertThat(serve(island(2, resting), 0, 1).plan().cost()).isCloseTo(1, within(1e-9));
  }

  @Test
  void theReserveIsServedForEachAgentLeftOut() {
    Grid plain = grid(link(1, NONE, 0, 0, 0, 0, 1));
    Grid reserving =
        new Grid(
            plain.horizon(),
            plain.baseLoadKw(),
            plain.pvKw(),
            new double[] {2},
            plain.connection(),
            List.of());
    assertThat(
            serve(
                    Reserves.added(
                        reserving,
                        Reserves.of(reserving, new Absent(Map.of(0, 3), Map.of()), Map.of())),
                    1)
                .plan()
                .cost())
        .isCloseTo(7, within(1e-9));
  }

  private static MasterSolved serve(Grid grid, double... loadKw) {
    try (Master master =
        new Master(grid, NodeFleets.atRoot(FleetLimits.around(loadKw, 0, 0)), new CutPool())) {
      return master.solveFully(new Gap(1e-7), Duration.ofMinutes(5));
    }
  }

  private static boolean[] on(MasterSolved solved) {
    return solved.plan().generators().get(0).on();
  }

  private static Generator unit(
      double minKw,
      double perHour,
      double perStart,
      double upHours,
      double downHours,
      Segment... segments) {
    return new Generator(
        "unit", minKw, List.of(segments), perHour, perStart, false, NONE, upHours, downHours);
  }

  private static Connection link(
      double price,
      double limitKw,
      double exportPrice,
      double exportKw,
      double peakPrice,
      double quadratic,
      int periods) {
    return new Connection(
        filled(periods, price),
        filled(periods, limitKw),
        filled(periods, exportPrice),
        filled(periods, exportKw),
        peakPrice,
        quadratic);
  }

  private static Grid grid(Connection link, Generator... units) {
    return grid(link.importLimitKw().length, link, units);
  }

  private static Grid grid(int periods, Connection link, Generator... units) {
    double[] zeros = new double[periods];
    return new Grid(
        new Horizon(Instant.EPOCH, Duration.ofHours(1), periods, ZoneOffset.UTC),
        zeros,
        zeros,
        zeros,
        link,
        List.of(units));
  }

  private static Grid island(int periods, Generator unit) {
    return grid(periods, null, unit);
  }

  private static Grid withPv(Grid grid, double... pvKw) {
    return new Grid(
        grid.horizon(),
        grid.baseLoadKw(),
        pvKw,
        grid.reserveKwPerAbsentAgent(),
        grid.connection(),
        grid.generators());
  }

  private static double[] filled(int periods, double value) {
    return DoubleStream.generate(() -> value).limit(periods).toArray();
  }
}
