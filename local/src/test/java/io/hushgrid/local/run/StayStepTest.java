package io.hushgrid.local.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hushgrid.agent.device.RunConditions;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.problems.Evs;
import io.hushgrid.problems.Instance;
import io.hushgrid.protocol.identity.Authority;
import io.hushgrid.schemas.message.Method;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * Rounding stays makes fewer cars stand out, and costs a little. {@code -Dstays.agents=2000} prints
 * the figures of the privacy page.
 */
class StayStepTest {
  private static final int AGENTS = Integer.getInteger("stays.agents", 60);
  private static final Instance CARS = Evs.generate(AGENTS, 1, Instance.DEFAULT_DAY);

  private record Measured(double uniqueShare, double cost) {}

  private static Measured measure(Duration step) throws InterruptedException {
    RunConditions conditions =
        new RunConditions(CARS.grid().horizon(), null, false, step, false, false, false);
    Map<String, Long> carsByStay =
        IntStream.range(0, AGENTS)
            .mapToObj(
                n -> {
                  Ev car = (Ev) CARS.households().get(n).devices().get(0);
                  return n / Authority.DEFAULT_GROUP_SIZE
                      + " "
                      + Arrays.stream(car.model(conditions).range().mostKw())
                          .mapToObj(kw -> Math.round(1000 * kw / car.maxKw()))
                          .toList();
                })
            .collect(Collectors.groupingBy(stay -> stay, Collectors.counting()));
    LocalRun run =
        new LocalRun(
            CARS.grid(),
            CARS.households(),
            LocalRun.defaultTerms(Method.AUTO),
            Authority.DEFAULT_GROUP_SIZE,
            step);
    Measured measured =
        new Measured(
            Collections.frequency(carsByStay.values(), 1L) / (double) AGENTS,
            run.play(new MemoryTransport()).plan().orElseThrow().cost());
    for (int n = 0; n < AGENTS; n++) {
      Ev car = (Ev) CARS.households().get(n).devices().get(0);
      double reachableKwh =
          Arrays.stream(car.model(RunConditions.of(conditions.horizon())).range().mostKw()).sum()
              / 4;
      assertThat(Arrays.stream(run.schedules().get(n).devices().get(0).kw()).sum() / 4)
          .isCloseTo(Math.min(car.energyKwh(), reachableKwh), within(1e-5));
    }
    System.out.println("# " + step + " " + measured);
    return measured;
  }

  @Test
  void coarserStepsHideMoreCarsAndLeaveNoneShort() throws InterruptedException {
    Measured before = measure(Duration.ZERO);
    for (Duration step :
        List.of(Duration.ofMinutes(15), Duration.ofHours(1), Duration.ofHours(2))) {
      Measured after = measure(step);

      assertThat(after.uniqueShare).isLessThan(before.uniqueShare);
      assertThat(after.cost).isGreaterThan(before.cost * (1 - 2e-6));
      before = after;
    }
  }
}
