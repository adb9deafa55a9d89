package io.hushgrid.agent.household;

import static org.assertj.core.api.Assertions.assertThat;

import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.RunConditions;
import io.hushgrid.agent.device.ev.ChargerRules;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.agent.flex.UnpackedQuestion;
import io.hushgrid.agent.model.Commitment;
import io.hushgrid.protocol.query.Curvature;
import io.hushgrid.protocol.query.FixedPoint;
import io.hushgrid.protocol.query.Mix;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.PriceMix;
import io.hushgrid.schemas.message.PricePoint;
import io.hushgrid.schemas.message.Wave;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class HouseholdsTest {
  private static final Horizon DAY =
      new Horizon(Instant.EPOCH, Duration.ofHours(1), 12, ZoneOffset.UTC);
  private static final PricePoint FLAT = new PricePoint(new double[12], 1e-3, 0, true);

  @Test
  void likeHouseholdsTakeDifferentPatternsAndTheFirstTakesThatOfTheSeed() {
    Map<String, List<Double>> pooled =
        patternsOf(List.of(home("a", true), home("b", true), home("c", true)));

    assertThat(pooled.values()).hasSize(3).doesNotHaveDuplicates();
    assertThat(pooled.get("a")).isEqualTo(patternsOf(List.of(home("a", true))).get("a"));
  }

  @Test
  void aHouseholdThatOnlyStandsForItsLastScheduleGetsNoPlan() {
    assertThat(patternsOf(List.of(home("a", false), home("b", true)))).containsOnlyKeys("b");
  }

  /** Its car is on at full power for any four of the twelve hours. */
  private static Households.Frozen home(String id, boolean usable) {
    Ev car = new Ev("car", DAY.start(), DAY.end(), 8, 2, null, ChargerRules.of(2, -1));
    return new Households.Frozen(new Household(id, List.of(car)), usable);
  }

  private static Map<String, List<Double>> patternsOf(List<Households.Frozen> homes) {
    Households households =
        new Households(
            homes,
            RunConditions.of(DAY),
            new Households.InCohort(
                FixedPoint.FINEST, Curvature.MOST_NARROW, homes.size(), index -> 0),
            new Households.Spread() {
              @Override
              public <T> List<T> over(int parts, IntFunction<T> work) {
                return IntStream.range(0, parts).mapToObj(work).toList();
              }
            });
    households.catchUp(List.of(new Commitment(new Wave(0, 0, FLAT), false, 7)), List.of());
    PriceMix settlement = new PriceMix(List.of(FLAT), new long[] {Mix.WHOLE_WEIGHT});
    Map<String, List<Double>> kw = new HashMap<>();
    households
        .plans(UnpackedQuestion.of(settlement, DAY.periods()))
        .byId()
        .forEach(
            (id, plan) -> kw.put(id, Arrays.stream(plan.schedules().get(0).kw()).boxed().toList()));
    return kw;
  }
}
