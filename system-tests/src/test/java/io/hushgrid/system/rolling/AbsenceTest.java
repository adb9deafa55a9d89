package io.hushgrid.system.rolling;

import static org.assertj.core.api.Assertions.assertThat;

import io.hushgrid.planning.grid.GridFile;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Status;
import io.hushgrid.series.TelemetryResolver;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** With {@code -Dabsence.runs=N}, this is also the measurement in docs/integrations.md. */
class AbsenceTest {
  private static final int AGENTS = 100;

  @Test
  void anAbsentAgentTakesItsBlockOutOfThatRunAndNoOther() {
    int runs = Integer.getInteger("absence.runs", 3);
    Instant start = Instant.parse("2025-06-01T00:00:00Z");
    RollingSite world = new RollingSite(start);
    world.join(IntStream.range(0, AGENTS).mapToObj(n -> "home-" + n).toList());
    Random random = new Random(1);
    int absent = 0;
    int leftOut = 0;
    for (int run = 0; run < runs; run++) {
      world.now = start.plus(Duration.ofMinutes(15L * run));
      world.absent.clear();
      world.agents.keySet().stream()
          .filter(id -> random.nextDouble() < 0.01)
          .forEach(world.absent::add);
      long blocks =
          world.absent.stream()
              .map(id -> world.agents.get(id).credentials().certificate().block())
              .distinct()
              .count();
      Horizon horizon = new Horizon(world.now, Duration.ofMinutes(15), 2, ZoneOffset.UTC);
      world.start(
          GridFile.parse(
              "grid",
              "connection: {importPricePerKwh: 1}".getBytes(StandardCharsets.UTF_8),
              TelemetryResolver.NONE,
              horizon));
      Outcome outcome = world.outcomes.get(run);
      assertThat(outcome.status()).isEqualTo(Status.OPTIMAL);
      assertThat((long) outcome.turnout().agentsLeftOut()).isEqualTo(10 * blocks);
      absent += world.absent.size();
      leftOut += outcome.turnout().agentsLeftOut();
    }
    assertThat(absent).isPositive();
    System.out.printf(
        Locale.ROOT,
        "%d runs: %.2f%% absent, %.2f%% left out%n",
        runs,
        100.0 * absent / AGENTS / runs,
        100.0 * leftOut / AGENTS / runs);
  }
}
