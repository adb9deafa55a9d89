package io.hushgrid.agent.ocpp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hushgrid.agent.device.Stretch;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ChargingProfileTest {
  private static final long START = Instant.parse("2025-10-26T00:00:00Z").toEpochMilli();
  private static final Charger THREE_PHASE = new Charger(2, 3, 230, 6, 1024);

  private static List<Stretch> quarters(double... kw) {
    return IntStream.range(0, kw.length)
        .mapToObj(t -> new Stretch(START + t * 900_000L, START + (t + 1) * 900_000L, kw[t]))
        .toList();
  }

  private static ChargingSchedule.Period period(long second, long tenths) {
    return new ChargingSchedule.Period(second, tenths);
  }

  @Test
  void halfTheMinimumBecomesHalfThePeriodAtTheMinimum() {
    // 6 A on three phases of 230 V is 4.14 kW.
    assertThat(
            ChargingSchedule.of(quarters(2.07, 0, 11.04), 11.04, THREE_PHASE, RateUnit.A).periods())
        .containsExactly(period(0, 60), period(450, 0), period(1800, 160));
    assertThat(ChargingSchedule.of(quarters(2.07), 11, THREE_PHASE, RateUnit.W).periods())
        .containsExactly(period(0, 41_400), period(450, 0));
  }

  @Test
  void neighbouringShortRunsJoin() {
    assertThat(ChargingSchedule.of(quarters(0, 2.07, 2.07), 11, THREE_PHASE, RateUnit.A).periods())
        .containsExactly(period(0, 0), period(1350, 60), period(2250, 0));
  }

  @Test
  void anyChargeKeepsItsEnergyAndTheStationsRules() {
    Random random = new Random(1);
    for (int trial = 0; trial < 500; trial++) {
      double maxKw = 2 + 20 * random.nextDouble();
      Charger charger = new Charger(1, 1 + random.nextInt(3), 230, 6, 2 + random.nextInt(40));
      RateUnit unit = random.nextBoolean() ? RateUnit.A : RateUnit.W;
      double[] kw =
          random
              .doubles(1 + random.nextInt(48))
              .map(draw -> maxKw * Math.max(0, Math.min(1, 2 * draw - 0.5)))
              .toArray();
      long arrival = START + random.nextInt(400_000);
      long departure = START + kw.length * 900_000L - random.nextInt(400_000);
      List<Stretch> planned =
          quarters(kw).stream().map(whole -> whole.within(arrival, departure)).toList();
      ChargingSchedule schedule = ChargingSchedule.of(planned, maxKw, charger, unit);
      List<ChargingSchedule.Period> periods = schedule.periods();
      double kwPerTenth = (unit == RateUnit.W ? 1 : 230 * charger.phases()) / 1e4;
      double kwh = 0;
      for (int i = 0; i < periods.size(); i++) {
        long seconds =
            (i + 1 < periods.size() ? periods.get(i + 1).second() : schedule.seconds())
                - periods.get(i).second();
        double limitKw = (double) periods.get(i).tenths() * kwPerTenth;
        assertThat(seconds).isPositive();
        assertThat(limitKw == 0 || limitKw >= 1.38 * charger.phases() - 1e-9).isTrue();
        kwh += Math.min(maxKw, limitKw) * (double) seconds / 3600;
      }
      double target = planned.stream().mapToDouble(stretch -> stretch.kw() * stretch.hours()).sum();
      assertThat(periods.get(0).second()).isZero();
      assertThat(periods).hasSizeLessThanOrEqualTo(charger.maxPeriods());
      assertThat(kwh)
          .as("trial %d", trial)
          .isBetween(
              target - 1e-6, target + (kwPerTenth * (double) schedule.seconds() + maxKw) / 3600);
    }
  }

  @Test
  void aStationOfOnePeriodGetsTheMeanOrARefusal() {
    Charger plain = new Charger(1, 1, 230, 6, 1);
    assertThat(ChargingSchedule.of(quarters(4.6, 0), 7, plain, RateUnit.A).periods())
        .containsExactly(period(0, 100));
    assertThatThrownBy(() -> ChargingSchedule.of(quarters(1, 0), 7, plain, RateUnit.A))
        .hasMessageContaining("two periods");
  }

  @Test
  void payloadsHaveTheFieldsOfTheirVersion() {
    ChargingSchedule schedule = ChargingSchedule.of(quarters(6.9), 11, THREE_PHASE, RateUnit.A);
    Map<String, Object> limits =
        Map.of(
            "startSchedule",
            "2025-10-26T00:00:00Z",
            "duration",
            900L,
            "chargingRateUnit",
            "A",
            "chargingSchedulePeriod",
            List.of(Map.of("startPeriod", 0L, "limit", new BigDecimal("10.0"), "numberPhases", 3)));
    assertThat(profile(schedule, 0, "17").ocpp16())
        .isEqualTo(
            Map.of(
                "connectorId",
                2,
                "csChargingProfiles",
                Map.of(
                    "chargingProfileId",
                    30_002,
                    "stackLevel",
                    0,
                    "transactionId",
                    17,
                    "chargingProfilePurpose",
                    "TxProfile",
                    "chargingProfileKind",
                    "Absolute",
                    "chargingSchedule",
                    limits)));
    Map<String, Object> numbered = new HashMap<>(limits);
    numbered.put("id", 30_002);
    assertThat(profile(schedule, 1, null).ocpp201())
        .isEqualTo(
            Map.of(
                "evseId",
                2,
                "chargingProfile",
                Map.of(
                    "id",
                    30_002,
                    "validFrom",
                    "2025-10-26T00:00:00Z",
                    "validTo",
                    "2025-10-26T00:15:00Z",
                    "stackLevel",
                    1,
                    "chargingProfilePurpose",
                    "TxDefaultProfile",
                    "chargingProfileKind",
                    "Absolute",
                    "chargingSchedule",
                    List.of(numbered))));
    assertThatThrownBy(profile(schedule, 0, "abc")::ocpp16).hasMessageContaining("whole number");
    assertThatThrownBy(profile(schedule, 0, "x".repeat(37))::ocpp201).hasMessageContaining("36");
  }

  private static ChargingNeeds needs(String json) {
    return ChargingNeeds.parse(
        ("{'evseId':2,'maxScheduleTuples':12,'chargingNeeds':{" + json + "}}")
            .replace('\'', '"')
            .getBytes(StandardCharsets.UTF_8),
        230);
  }

  @Test
  void needsAreInWattHoursAndAmpsPerPhase() {
    assertThat(
            needs(
                "'requestedEnergyTransfer':'AC_three_phase','departureTime':'2025-10-26T06:00:00.000Z','acChargingParameters':{'energyAmount':22500,'evMinCurrent':8,'evMaxCurrent':16,'evMaxVoltage':400}"))
        .isEqualTo(
            new ChargingNeeds(
                22.5,
                11.04,
                Instant.parse("2025-10-26T06:00:00Z"),
                new Charger(2, 3, 230, 8, 12),
                ChargingNeeds.Basis.STATED));
    assertThat(
            needs(
                "'requestedEnergyTransfer':'DC','dcChargingParameters':{'evMaxCurrent':200,'evMaxVoltage':400,'evMaxPower':50000,'evEnergyCapacity':60000,'stateOfCharge':30,'fullSoC':80}"))
        .isEqualTo(
            new ChargingNeeds(
                30, 50, null, new Charger(2, 0, 230, 0, 12), ChargingNeeds.Basis.STATED));
    assertThatThrownBy(() -> needs("'requestedEnergyTransfer':'AC_two_phase'"))
        .hasMessageContaining("acChargingParameters");
  }

  @Test
  void aProfileIsClearedByItsOwnId() {
    assertThat(SetChargingProfile.clearing(SetChargingProfile.usualId(2), true))
        .isEqualTo(Map.of("id", 30_002));
    assertThat(SetChargingProfile.clearing(7, false)).isEqualTo(Map.of("chargingProfileId", 7));
  }

  @Test
  void aStateOfChargeAloneIsAppliedToAnAssumedBattery() {
    ChargingNeeds needs =
        needs(
            "'requestedEnergyTransfer':'DC','dcChargingParameters':{'evMaxCurrent':200,'evMaxVoltage':400,'stateOfCharge':35}");

    assertThat(needs.energyKwh()).isEqualTo(65);
    assertThat(needs.basis()).isEqualTo(ChargingNeeds.Basis.STATE_OF_CHARGE);
  }

  @Test
  void anAmountOfZeroMeansThatTheCarDoesNotSay() {
    assertThat(
            needs(
                    "'requestedEnergyTransfer':'DC','dcChargingParameters':{'evMaxCurrent':200,'evMaxVoltage':400,'energyAmount':0,'evEnergyCapacity':60000,'stateOfCharge':50}")
                .energyKwh())
        .isEqualTo(30);
    assertThat(
            needs(
                    "'requestedEnergyTransfer':'AC_single_phase','acChargingParameters':{'energyAmount':0,'evMinCurrent':6,'evMaxCurrent':16,'evMaxVoltage':230}")
                .basis())
        .isEqualTo(ChargingNeeds.Basis.NOTHING);
  }

  private static SetChargingProfile profile(
      ChargingSchedule schedule, int stackLevel, String transaction) {
    int id = SetChargingProfile.usualId(THREE_PHASE.connector());
    return new SetChargingProfile(THREE_PHASE, schedule, stackLevel, transaction, id);
  }
}
