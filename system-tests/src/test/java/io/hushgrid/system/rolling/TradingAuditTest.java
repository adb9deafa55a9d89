package io.hushgrid.system.rolling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hushgrid.agent.device.RunConditions;
import io.hushgrid.agent.device.Stretch;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.agent.device.fuse.Fuse;
import io.hushgrid.agent.device.fuse.Tariff;
import io.hushgrid.agent.rolling.DeviceEvent;
import io.hushgrid.auditor.AuditReport;
import io.hushgrid.auditor.Pins;
import io.hushgrid.planning.grid.GridFile;
import io.hushgrid.schemas.message.Bills;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.OfferAsked;
import io.hushgrid.schemas.message.OfferCurve;
import io.hushgrid.schemas.message.OfferStep;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.series.TelemetryResolver;
import io.hushgrid.system.simulation.Transcripts;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * An operator that signs properly, and misstates an offer or the bills. Two cars need one of four
 * hours each.
 */
class TradingAuditTest {
  private static final Horizon DAY =
      new Horizon(Instant.parse("2025-06-01T12:00:00Z"), Duration.ofHours(1), 4, ZoneOffset.UTC);
  private final RollingSite site = new RollingSite(DAY.start());

  private static Grid grid(String more) {
    return GridFile.parse(
        "grid",
        ("{connection: {importPricePerKwh: [0.1, 0.2, 0.3, 0.4], importLimitKw: 30}" + more + "}")
            .getBytes(StandardCharsets.UTF_8),
        TelemetryResolver.NONE,
        DAY);
  }

  @BeforeEach
  void join() {
    RunConditions day = RunConditions.of(DAY);
    Fuse meter =
        new Fuse(
            day.each(20),
            day.each(20),
            day.each(0),
            new Tariff(new double[] {0.5, 0.4, 0.3, 0.2}, day.each(0)));
    List.of("a", "b")
        .forEach(
            id ->
                site.stated.put(id, List.of(new Ev("car", DAY.start(), DAY.end(), 10, 10), meter)));
    site.join(List.of("a", "b"));
  }

  private AuditReport.Failure failureWith(String field, Object value) {
    return Transcripts.audit(
            Transcripts.rewrite(
                site.records,
                site.keys(),
                event ->
                    event instanceof Outcome outcome
                        ? Transcripts.with(outcome, field, value)
                        : event),
            Pins.NONE)
        .failure();
  }

  @Test
  void anOfferChangesNoScheduleAndItsBoundsAndFlowsAreChecked() {
    OfferCurve curve =
        site.offer(
                grid(", operatorIsSupplier: true"),
                new OfferAsked(0, 0, 1, false, null, List.of(5.0), 0))
            .result()
            .offer();
    OfferStep step = curve.steps().get(0);
    assertThat(step.cost() - curve.free().cost()).isCloseTo(0.5, within(1e-3));
    assertThat(site.standing).isEmpty();
    assertThat(failureWith("offer", curve)).isNull();
    Function<OfferStep, String> whyWith =
        lie -> failureWith("offer", Transcripts.with(curve, "steps", List.of(lie))).why();
    assertThat(whyWith.apply(new OfferStep(5, 3.0, 3.0, step.flowKw()))).contains("is false");
    assertThat(whyWith.apply(Transcripts.with(step, "flowKw", curve.free().flowKw())))
        .contains("does not hold the step");
  }

  @Test
  void theOperatorLearnsTheTotalThatIsOwedAndCannotUnderstateIt() {
    site.start(grid(", operatorIsSupplier: true"));
    Bills bills = site.outcomes.get(0).result().bills();
    assertThat(new double[] {bills.billCost(), bills.compensation()})
        .containsExactly(new double[] {10, 6}, within(1e-3));
    assertThat(failureWith("bills", bills)).isNull();
    assertThat(failureWith("bills", new Bills(bills.billCost(), 1, true)).why())
        .contains("misstates the bills");
  }

  @Test
  void aCarThatComesBetweenRunsKeepsToAFirmCommitment() {
    site.start(
        grid(
            ", operatorIsSupplier: true, commitments: [{name: sold, kw: 0, abovePricePerKwh: 9, until: '2025-06-01T13:00Z', firm: true}]"));
    site.devices()
        .report("a", "guest", new DeviceEvent.PlugIn(site.now, 5.0, DAY.end(), 10.0), DAY);
    assertThat(Stretch.meanKw(site.devices().chargeOf("a", "guest", DAY).orElseThrow().draw(), DAY))
        .containsExactly(new double[] {0, 5, 0, 0}, within(1e-3));
  }
}
