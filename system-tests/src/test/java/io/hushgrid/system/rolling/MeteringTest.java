package io.hushgrid.system.rolling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.agent.rolling.DeviceReading;
import io.hushgrid.auditor.AuditReport;
import io.hushgrid.auditor.Pins;
import io.hushgrid.planning.grid.GridFile;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Delivery;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.NodeDelivery;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Status;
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
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Two blocks of cars, each told to draw 4 kW. The first car draws 1 kW. */
class MeteringTest {
  private static final Instant NOON = Instant.parse("2025-06-01T12:00:00Z");
  private static final Duration QUARTER = Duration.ofMinutes(15);
  private static final Horizon FIRST = new Horizon(NOON, QUARTER, 1, ZoneOffset.UTC);
  private static final Horizon DAY = FIRST.part(0, 8);
  private static final List<String> CARS = List.of("a", "b", "c", "d");
  private final RollingSite site = new RollingSite(NOON.minus(Duration.ofMinutes(10)));

  @BeforeEach
  void planAndDraw() {
    CARS.forEach(id -> site.stated.put(id, List.of(new Ev("car", NOON, DAY.end(), 8, 4))));
    site.join(CARS.subList(0, 2));
    site.join(CARS.subList(2, 4));
    site.start(
        GridFile.parse(
            "grid",
            "{baseLoadKw: 3, connection: {importPricePerKwh: 0.2, importLimitKw: 20}}"
                .getBytes(StandardCharsets.UTF_8),
            TelemetryResolver.NONE,
            DAY));
    site.now = NOON;
    CARS.forEach(id -> read(id, NOON, 50));
    site.now = FIRST.end().plus(Duration.ofMinutes(6));
    read("a", FIRST.end(), 50.25);
    read("b", FIRST.end(), 51);
    read("c", FIRST.end(), 51);
  }

  private void read(String id, Instant at, double totalKwh) {
    assertThat(
            site.devices()
                .read(
                    List.of(
                        new DeviceReading(
                            id,
                            "car",
                            at,
                            new DeviceReading.Values(null, totalKwh, null, null, null, null),
                            false)),
                    DAY))
        .containsExactly(DeviceReading.Fate.TAKEN);
  }

  private NodeDelivery metered() {
    Outcome outcome = site.meter(FIRST);
    assertThat(outcome.status()).as(outcome.reason()).isEqualTo(Status.METERED);
    return outcome.result().deliveries().get(0);
  }

  private NodeDelivery meteredWhole() {
    read("d", FIRST.end(), 51);
    return metered();
  }

  @Test
  void theOperatorLearnsTheTotalAndTheFlowAndTheAuditHolds() {
    NodeDelivery root = meteredWhole();
    assertThat(root.agents()).isEqualTo(4);
    assertThat(
            new double[] {
              root.deliveredKw(), root.plannedKw(), root.plannedFlowKw(), root.flowKw()
            })
        .containsExactly(new double[] {13, 16, 19, 16}, within(1e-3));
    assertThat(site.records)
        .filteredOn(record -> record.topic().equals(Topic.DELIVERIES))
        .singleElement()
        .satisfies(record -> assertThat(record.peek(Topic.DELIVERIES).root()).isEqualTo(root));
    assertThat(Transcripts.audit(site.records, Pins.NONE).failure()).isNull();
  }

  @Test
  void aGatewayWithNoReadingTakesItsBlockOutAndItsMateShowsNothing() {
    NodeDelivery root = metered();
    assertThat(site.meteringRefusals).containsExactly("no-readings");
    assertThat(root.agents()).isEqualTo(2);
    assertThat(root.deliveredKw()).isCloseTo(5, within(1e-3));
  }

  /** The difference of two answers would be what one household drew. */
  @Test
  void anOperatorThatAsksAgainAfterALateReadingGetsTheSameSum() {
    read("d", FIRST.end().minusSeconds(60), 50.7);
    NodeDelivery first = metered();
    read("d", FIRST.end(), 51);
    assertThat(first.agents()).isEqualTo(4);
    assertThat(metered()).isEqualTo(first);
  }

  @Test
  void anOperatorCannotAskForAMinuteAShiftedPeriodOrOneThatHasJustEnded() {
    for (Horizon probe :
        List.of(
            new Horizon(NOON, Duration.ofMinutes(1), 1, ZoneOffset.UTC),
            new Horizon(NOON.plusSeconds(30), QUARTER, 1, ZoneOffset.UTC),
            DAY.part(1, 1))) {
      site.meteringRefusals.clear();
      assertThat(site.meter(probe).status()).isEqualTo(Status.FAILED);
      assertThat(site.meteringRefusals).isNotEmpty().containsOnly("horizon-not-allowed");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"deliveredKw", "plannedKw", "plannedFlowKw", "flowKw", "importLimitKw"})
  void theAuditFindsAnOutcomeOrARecordThatMisstatesTheSums(String field) {
    List<NodeDelivery> lie = List.of(Transcripts.with(meteredWhole(), field, 2.0));
    assertThat(auditWith(event -> event).failure()).isNull();
    assertThat(
            auditWith(
                    event ->
                        event instanceof Outcome outcome
                            ? Transcripts.with(outcome, "deliveries", lie)
                            : event)
                .failure()
                .why())
        .contains("misstates what was drawn at the root");
    assertThat(
            auditWith(
                    event ->
                        event instanceof Delivery record
                            ? Transcripts.with(record, "nodes", lie)
                            : event)
                .failure()
                .topic())
        .isEqualTo("deliveries");
  }

  private AuditReport auditWith(Function<Object, Object> edit) {
    return Transcripts.audit(Transcripts.rewrite(site.records, site.keys(), edit), Pins.NONE);
  }
}
