package io.hushgrid.system.rolling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hushgrid.operator.run.ExpectedFleet;
import io.hushgrid.protocol.identity.PoolKeys;
import io.hushgrid.protocol.identity.Registrar;
import io.hushgrid.schemas.message.Absence;
import io.hushgrid.schemas.message.Certificate;
import io.hushgrid.schemas.message.NodeReserve;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The room that the operator leaves must be what the absent households really draw. */
class AbsentHostTest {
  private static final double LIMIT_KW = 36;
  private static final double ROUNDING_KW = 0.02;

  @TempDir Path folder;
  private PooledSite site;

  @BeforeEach
  void certifyThreePools() {
    site = new PooledSite(folder);
    site.addPool(0, "north", "", PooledSite.homes("north", 20), false);
    site.addPool(1, "south", "", PooledSite.homes("south", 10), false);
    site.addPool(2, "west", "", PooledSite.homes("west", 10), false);
  }

  /** Plans without these pools, and holds the outcome to what every household really draws. */
  private Outcome planWithout(String network, String... down) {
    Outcome outcome = site.plan(LIMIT_KW, network, down);
    assertThat(outcome.status()).as(outcome.reason()).isEqualTo(Status.OPTIMAL);
    assertKeepsTheLimit();
    assertThat(standingKw(outcome))
        .containsExactly(
            site.trueKw(Stream.of(down).flatMap(pool -> site.pools.get(pool).stream()).toList()),
            within(ROUNDING_KW));
    return outcome;
  }

  private void assertKeepsTheLimit() {
    assertThat(Arrays.stream(site.trueKw()).max().orElseThrow()).isLessThan(LIMIT_KW + ROUNDING_KW);
  }

  private static double[] standingKw(Outcome outcome) {
    return IntStream.range(0, PooledSite.PERIODS)
        .mapToDouble(
            t ->
                outcome.turnout().reserves().stream()
                    .mapToDouble(node -> node.standingKw()[t])
                    .sum())
        .toArray();
  }

  @Test
  void aHostThatIsDownForThreeRunsKeepsItsRoomAndJoinsAgain() {
    planWithout("");
    for (int run = 0; run < 3; run++) {
      Outcome outcome = planWithout("", "north");
      assertThat(outcome.turnout().agents()).isEqualTo(20);
      assertThat(outcome.turnout().missing())
          .singleElement()
          .extracting(Absence::cause, Absence::agents)
          .containsExactly(Absence.Cause.ABSENT, 20);
      assertThat(Arrays.stream(standingKw(outcome)).max().orElseThrow()).isGreaterThan(10);
      assertThat(Arrays.stream(site.trueKw()).max().orElseThrow())
          .as("the limit binds")
          .isCloseTo(LIMIT_KW, within(ROUNDING_KW));
      int planned = PooledSite.PERIODS - 1 - run;
      assertThat(Arrays.copyOf(outcome.turnout().reserves().get(0).reserveKw(), planned))
          .as("no allowance on top of a schedule")
          .containsExactly(Arrays.copyOf(standingKw(outcome), planned), within(ROUNDING_KW));
    }
    Outcome back = planWithout("");
    assertThat(back.turnout().agents()).isEqualTo(40);
    assertThat(back.turnout().reserves()).isEmpty();
  }

  @Test
  void hostsThatAreAbsentInTurnOrTogetherAreEachLeftTheirOwnDraw() {
    planWithout("");
    planWithout("", "north");
    planWithout("", "south");
    planWithout("", "south", "west");
    planWithout("", "north", "west");
  }

  @Test
  void pastItsLastScheduleAHostGetsTheMeanForEachOfItsHouseholds() {
    planWithout("");
    for (int run = 0; run < PooledSite.PERIODS; run++) {
      planWithout("", "south");
    }
    double[] othersKw = site.trueKw();
    Outcome outcome = planWithout("", "south");

    // The others are 30 households in two keys, and the absent are 10 in one.
    double[] reserveKw = outcome.turnout().reserves().get(0).reserveKw();
    for (int t = 0; t < PooledSite.PERIODS - 1; t++) {
      assertThat(reserveKw[t]).isCloseTo(10 * othersKw[t + 1] / 30, within(ROUNDING_KW));
    }
    assertThat(planWithout("").turnout().agents()).isEqualTo(40);
  }

  @Test
  void aPoolWhoseKeyIsReplacedIsExpectedOnceAndKeepsItsRoom() throws IOException {
    planWithout("");
    try (Registrar registrar = site.keys.registrar()) {
      registrar.revoke(
          List.of(site.agents.get("north").credentials().certificate().block()), List.of());
    }
    assertThat(planWithout("", "north").turnout().missing())
        .singleElement()
        .extracting(Absence::cause, Absence::pool, Absence::agents)
        .containsExactly(Absence.Cause.REVOKED, true, 20);

    Files.delete(new PoolKeys(site.keys.agents(0).directory()).fileOf("north"));
    Certificate replaced = site.addPool(0, "north", "", site.pools.get("north"), false);
    assertThat(planWithout("", "north").turnout().missing())
        .singleElement()
        .extracting(Absence::blocks, Absence::agents)
        .containsExactly(List.of(replaced.block()), 20);
    assertThat(planWithout("", "south").turnout().agentsLeftOut()).isEqualTo(10);
  }

  @Test
  void totalsStayWithTheirNodeAsTheNetworkChanges() {
    site.addPool(3, "yard", "yard", PooledSite.homes("yard", 10), false);
    planWithout("{id: yard}");
    site.addPool(4, "lane", "lane", PooledSite.homes("lane", 10), false);

    assertThat(planWithout("{id: lane}, {id: yard}", "yard").turnout().reserves())
        .extracting(NodeReserve::node)
        .containsExactly(2);
    assertThat(planWithout("{id: lane}", "yard", "west").turnout().reserves())
        .extracting(NodeReserve::node)
        .containsExactly(0);
    planWithout("{id: lane}", "yard");
    planWithout("{id: yard}, {id: lane}", "yard", "south");
  }

  @Test
  void anOperatorThatLosesItsFileGoesOnFromThePlanInForce() throws IOException {
    planWithout("");
    planWithout("", "north");
    Files.delete(site.data.resolve("last-plans"));

    Outcome outcome = planWithout("", "north", "west");
    assertThat(outcome.turnout().agentsLeftOut()).isEqualTo(30);
    planWithout("", "south");
  }

  @Test
  void movedAgentsGetNoReserveAndTheirStrandedMatesKeepTheirs() {
    List<String> moving = PooledSite.homes("moving", 10);
    List<String> mates = PooledSite.homes("mate", 5);
    site.addBlock(Map.of(3, moving, 4, mates));
    planWithout("");
    double[] meanKw = Arrays.stream(site.trueKw()).map(kw -> kw / 55).toArray();
    double[] blockKw = site.trueKw(Stream.concat(moving.stream(), mates.stream()).toList());
    site.addPool(3, "east", "", moving, true);
    assertThat(site.absentees().expected().blocks())
        .extracting(ExpectedFleet.Block::agents)
        .containsExactlyInAnyOrder(20, 10, 10, 10, 5);

    for (int run = 1; run <= 2; run++) {
      Outcome outcome = site.plan(LIMIT_KW, "", mates.toArray(String[]::new));
      assertThat(outcome.turnout().agents()).isEqualTo(50);
      assertThat(outcome.turnout().missing())
          .singleElement()
          .extracting(Absence::cause, Absence::agents)
          .containsExactly(Absence.Cause.REVOKED, 5);
      for (int t = 0; t + run < PooledSite.PERIODS; t++) {
        assertThat(standingKw(outcome)[t])
            .isCloseTo(blockKw[t + run] - 10 * meanKw[t + run], within(ROUNDING_KW));
      }
      assertKeepsTheLimit();
    }
  }
}
