package io.hushgrid.operator.rolling;

import static org.assertj.core.api.Assertions.assertThat;

import io.hushgrid.planning.grid.GridFile;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Certificate;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.NodePlan;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.series.TelemetryResolver;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LastPlansTest {
  private static final Instant NOON = Instant.parse("2030-01-01T12:00:00Z");
  private static final Certificate FIRST = block("first", "", 1, 2);
  private static final Certificate SECOND = block("second", "", 3, 4);

  private static Certificate block(String id, String node, int... members) {
    List<Bytes> keys =
        IntStream.of(members).mapToObj(n -> Bytes.adopt(new byte[] {(byte) n})).toList();
    return new Certificate(id, keys, Instant.MAX, Bytes.EMPTY, node, 0, Bytes.EMPTY);
  }

  private static Instant hour(int hour) {
    return NOON.plusSeconds(3600L * hour);
  }

  private static Horizon hours(int from, int periods) {
    return new Horizon(hour(from), Duration.ofHours(1), periods, ZoneOffset.UTC);
  }

  private static Grid grid(String document, Horizon horizon) {
    return GridFile.parse(
        "grid", document.getBytes(StandardCharsets.UTF_8), TelemetryResolver.NONE, horizon);
  }

  private static LastPlans adopting(
      LastPlans before, int from, double[] kw, Certificate... blocks) {
    Plan plan = new Plan(0, kw, kw, kw, kw, List.of());
    return before.adopting(
        run(grid("{}", hours(from, kw.length)), plan, 2 * blocks.length),
        planned(blocks),
        hour(from));
  }

  private static AdoptedRun run(Grid grid, Plan plan, int agents) {
    return new AdoptedRun(
        "run",
        grid,
        grid.horizon().start(),
        false,
        plan,
        new Outcome.Turnout(agents, 0, 0, List.of()));
  }

  private static List<PlannedBlock> planned(Certificate... blocks) {
    return Stream.of(blocks).map(block -> PlannedBlock.of(block, 0)).toList();
  }

  private final LastPlans both =
      adopting(LastPlans.NONE, 0, new double[] {8, -4, 12}, FIRST, SECOND);

  @Test
  void theReserveIsTheMeanOfTheLastPlanAndNeverBelowZero() {
    assertThat(both.reserveKw(hours(0, 4), Set.of())).containsExactly(2, 0, 3, 0);
    assertThat(both.reserveKw(new Horizon(NOON, Duration.ofHours(2), 2, ZoneOffset.UTC), Set.of()))
        .as("the highest within a longer period")
        .containsExactly(2, 3);
    assertThat(LastPlans.NONE.reserveKw(hours(0, 2), Set.of())).containsExactly(0, 0);
  }

  @Test
  void aBlockThatIsGoneKeepsItsOwnPlansMeanWhileTheOthersMove() {
    LastPlans later = adopting(both, 1, new double[] {10, 0, 2}, FIRST);

    assertThat(later.reserveKw(hours(1, 3), Set.of())).containsExactly(0, 3, 1);
    assertThat(
            adopting(later, 1, new double[] {4, 4, 4}, FIRST, SECOND)
                .reserveKw(hours(1, 3), Set.of()))
        .as("once it is back")
        .containsExactly(1, 1, 1);
  }

  @Test
  void aRevokedBlockCountsUntilItsScheduleEnds() {
    LastPlans later = adopting(both, 1, new double[] {1, 1, 1, 1}, FIRST);

    assertThat(later.uncertified(List.of(FIRST), hour(2)))
        .containsExactly(new LastPlans.Uncertified("second", "", false, 2, hour(3)));
    assertThat(later.uncertified(List.of(FIRST), hour(3))).isEmpty();
    assertThat(later.uncertified(List.of(FIRST, SECOND), hour(2))).isEmpty();
  }

  @Test
  void afterReformingOnlyTheBarredAgentIsStillCounted() {
    Certificate reformed = block("third", "", 3, 5);

    assertThat(both.uncertified(List.of(FIRST, reformed), hour(1)))
        .containsExactly(new LastPlans.Uncertified("second", "", false, 1, hour(3)));
  }

  @Test
  void theRestOfALongerPlanStillCountsAfterAShorterOne() {
    LastPlans later = adopting(both, 0, new double[] {4}, FIRST, SECOND);

    assertThat(later.reserveKw(hours(0, 3), Set.of("second"))).containsExactly(1, 0, 3);
    assertThat(later.uncertified(List.of(FIRST), hour(2)).get(0).until()).isEqualTo(hour(3));
  }

  @Test
  void onANetworkItIsTheGreatestNodesMeanUntilItIsKnownWhoIsMissing() {
    Certificate depot = block("depot", "yard", 5, 6);
    double[] total = {44, 8};
    double[] yard = {40, 0};
    Plan plan =
        new Plan(0, total, total, total, total, List.of())
            .with(List.of(new NodePlan(yard, yard, yard)), 0);
    LastPlans plans =
        LastPlans.NONE.adopting(
            run(grid("network: [{id: yard}]", hours(0, 2)), plan, 4), planned(FIRST, depot), NOON);

    assertThat(plans.reserveKw(hours(0, 2), Set.of())).containsExactly(20, 4);
    assertThat(plans.reserveKw(hours(0, 2), Set.of("first"))).containsExactly(2, 4);
    assertThat(plans.heardFrom(planned(depot)).reserveKw(hours(0, 2), Set.of()))
        .containsExactly(2, 4);
  }

  @Test
  void rollingPlansDoNotPileUp() {
    LastPlans plans = both;
    for (int run = 1; run < 20; run++) {
      plans = adopting(plans, run, new double[24], FIRST, SECOND);
    }
    assertThat(plans.plans()).hasSize(1);
  }

  @Test
  void aStatedReserveStandsEvenIfItIsZero() {
    Function<String, double[]> reserve =
        document ->
            GridFile.parse(
                    "grid",
                    document.getBytes(StandardCharsets.UTF_8),
                    TelemetryResolver.NONE,
                    hours(0, 3),
                    horizon -> both.reserveKw(horizon, Set.of()))
                .reserveKwPerAbsentAgent();

    assertThat(reserve.apply("{}")).containsExactly(2, 0, 3);
    assertThat(reserve.apply("reserveKwPerAbsentAgent: 0")).containsExactly(0, 0, 0);
  }
}
