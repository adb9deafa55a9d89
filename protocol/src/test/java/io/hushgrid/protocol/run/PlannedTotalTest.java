package io.hushgrid.protocol.run;

import static org.assertj.core.api.Assertions.assertThat;

import io.hushgrid.schemas.message.Horizon;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlannedTotalTest {
  private static final Instant NOON = Instant.parse("2030-01-01T12:00:00Z");

  private static Instant at(int minutes) {
    return NOON.plus(Duration.ofMinutes(minutes));
  }

  private static PlannedTotal hourly(int fromMinute, double... kw) {
    return new PlannedTotal(at(fromMinute), Duration.ofHours(1), kw);
  }

  private static Horizon horizon(int fromMinute, int stepMinutes, int periods) {
    return new Horizon(at(fromMinute), Duration.ofMinutes(stepMinutes), periods, ZoneOffset.UTC);
  }

  @Test
  void aTotalMovesToAnyStepAsItsMeanAndIsZeroOutside() {
    List<PlannedTotal> plan = List.of(hourly(0, 4, -2));

    assertThat(PlannedTotal.over(plan, horizon(-30, 30, 6))).containsExactly(0, 4, 4, -2, -2, 0);
    assertThat(PlannedTotal.over(plan, horizon(15, 60, 3))).containsExactly(2.5, -1.5, 0);
    assertThat(PlannedTotal.over(plan, horizon(0, 240, 1))).containsExactly(0.5);
  }

  @Test
  void theLatestTotalCountsWhereItHoldsAndOlderOnesAroundIt() {
    List<PlannedTotal> plans = List.of(hourly(0, 1, 1, 1, 1), hourly(60, 3, 3), hourly(90, 7));

    assertThat(PlannedTotal.over(plans, horizon(0, 60, 5))).containsExactly(1, 5, 5, 1, 0);
  }

  @Test
  void touchingAHorizonIsNoOverlap() {
    assertThat(hourly(0, 1).overlaps(horizon(60, 60, 1))).isFalse();
    assertThat(hourly(0, 1).overlaps(horizon(-60, 60, 1))).isFalse();
    assertThat(hourly(0, 1).overlaps(horizon(59, 60, 1))).isTrue();
  }

  @ParameterizedTest
  @CsvSource({
    "0, 2, -5, true", // The same horizon.
    "60, 2, 55, false", // It still holds until the new one starts.
    "60, 2, 60, true",
    "0, 1, 0, false", // Its end is not covered.
    "600, 1, 120, true" // It is over.
  })
  void aTotalIsReplacedOnceNothingOfItIsLeft(
      int from, int periods, int announced, boolean replaced) {
    assertThat(hourly(0, 1, 1).isReplacedBy(horizon(from, 60, periods), at(announced)))
        .isEqualTo(replaced);
  }
}
