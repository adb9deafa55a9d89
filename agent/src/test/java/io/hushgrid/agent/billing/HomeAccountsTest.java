package io.hushgrid.agent.billing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hushgrid.agent.device.RunConditions;
import io.hushgrid.agent.device.Statement;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.agent.device.fuse.Fuse;
import io.hushgrid.agent.device.fuse.Tariff;
import io.hushgrid.agent.flex.DeviceSchedule;
import io.hushgrid.agent.host.AgentSchedule;
import io.hushgrid.agent.host.MemoryVault;
import io.hushgrid.agent.host.Vault;
import io.hushgrid.agent.rolling.AgentShelf;
import io.hushgrid.schemas.message.Horizon;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** A car needs one of four hours from 22:00, which cost 0.1, 0.2, 0.3 and 0.4 a kWh. */
class HomeAccountsTest {
  private static final Horizon NIGHT =
      new Horizon(Instant.parse("2030-01-01T22:00:00Z"), Duration.ofHours(1), 4, ZoneOffset.UTC);
  private static final LocalDate FIRST = LocalDate.of(2030, 1, 1);
  private final Vault vault = new MemoryVault();
  private Instant now = NIGHT.start();

  private HomeAccounts accounts() {
    return new HomeAccounts(vault, AgentShelf.NONE, () -> now);
  }

  private void adopt(int hour, double... kw) {
    now = Collections.max(List.of(now, NIGHT.startOf(hour)));
    Horizon rest = NIGHT.part(hour, kw.length);
    RunConditions run = RunConditions.of(rest);
    Fuse meter =
        new Fuse(
            run.each(20),
            run.each(20),
            run.each(0),
            new Tariff(
                Arrays.copyOfRange(new double[] {0.1, 0.2, 0.3, 0.4}, hour, hour + kw.length),
                run.each(0)));
    accounts()
        .adopted(
            run,
            List.of(new AgentSchedule("a", List.of(new DeviceSchedule("car", kw)), List.of())),
            Map.of("a", List.of(new Ev("car", NIGHT.start(), NIGHT.end(), 10, 10), meter)));
  }

  private void assertStatement(LocalDate from, LocalDate until, double bill, double compensation) {
    Statement own = accounts().statementOf("a", from, until).orElseThrow();
    assertThat(new double[] {own.bill(), own.compensation()})
        .containsExactly(new double[] {bill, compensation}, within(1e-4));
  }

  @Test
  void aCarThatEveryRunPutsOffIsOwedTheWholeDifferenceOnce() {
    adopt(0, 0, 10, 0, 0);
    adopt(1, 0, 10, 0);
    adopt(1, 0, 10, 0);
    adopt(2, 0, 10);
    adopt(3, 10);
    now = NIGHT.end();
    assertStatement(LocalDate.MIN, LocalDate.MAX, 4, 3);
    assertStatement(FIRST, FIRST.plusDays(1), 0, 2);
    assertStatement(FIRST.plusDays(1), FIRST.plusDays(2), 4, 1);
  }

  @Test
  void whatALaterPlanTakesBackIsNotOwed() {
    adopt(0, 0, 0, 0, 10);
    adopt(1, 10, 0, 0);
    now = NIGHT.end();
    assertStatement(LocalDate.MIN, LocalDate.MAX, 2, 1);
  }

  @Test
  void theRestOfAnOlderPlanCountsAfterAShorterOne() {
    adopt(0, 0, 0, 0, 10);
    adopt(1, 0);
    now = NIGHT.end();
    assertStatement(LocalDate.MIN, LocalDate.MAX, 4, 2);
  }

  @Test
  void aPeriodInWhichThePlanChangesCountsOnce() {
    adopt(0, 10, 0, 0, 0);
    now = NIGHT.start().plusSeconds(900);
    adopt(0, 10, 0, 0, 0);
    now = NIGHT.end();
    assertStatement(LocalDate.MIN, LocalDate.MAX, 1, 0);
  }

  @Test
  void periodsThatAreStillToComeDoNotCount() {
    adopt(0, 0, 0, 0, 10);
    now = NIGHT.startOf(1).plusSeconds(60);
    assertStatement(LocalDate.MIN, LocalDate.MAX, 0, 1);
    assertThat(accounts().statementOf("b", LocalDate.MIN, LocalDate.MAX)).isEmpty();
  }
}
