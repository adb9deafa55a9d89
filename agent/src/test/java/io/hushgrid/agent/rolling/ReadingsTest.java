package io.hushgrid.agent.rolling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hushgrid.agent.device.Storage;
import io.hushgrid.agent.device.battery.Battery;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.agent.host.DeviceSource;
import io.hushgrid.schemas.message.Horizon;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A car is told to draw 6 kW for four hours, and its meter says what it did. */
class ReadingsTest {
  private final ScriptedHome home = new ScriptedHome();
  private final Horizon day = ScriptedHome.hours(0, 24);

  @BeforeEach
  void plan() {
    home.state(new Ev("car", ScriptedHome.hour(0), ScriptedHome.hour(10), 24, 11));
    home.adopt(day, "car", 6, 6, 6, 6);
  }

  private static DeviceReading parsed(String device, double hour, String values) {
    return DeviceReading.parse(
        "{agent: a, device: %s, at: '%s', %s}"
            .formatted(device, ScriptedHome.hour(hour), values)
            .getBytes(StandardCharsets.UTF_8),
        null);
  }

  /** The name of the refusal, or an empty one. */
  private String send(String device, double hour, String values) {
    DeviceReading.Fault fault =
        home.carried().read(List.of(parsed(device, hour, values)), day).get(0).fault();
    return fault == null ? "" : fault.label();
  }

  private void totals(double now, double... hoursAndKwh) {
    home.now = ScriptedHome.hour(now);
    for (int i = 0; i < hoursAndKwh.length; i += 2) {
      assertThat(send("car", hoursAndKwh[i], "importKwh: " + hoursAndKwh[i + 1])).isEmpty();
    }
  }

  private double neededKwh(int hour) {
    return ((Ev) home.enrol(ScriptedHome.hours(hour, 24)).get(0)).energyKwh();
  }

  private Optional<DeviceSource.Drawn> drawnIn(int hour) {
    return home.carried().drawnBy("a", ScriptedHome.hours(hour, 1));
  }

  @Test
  void aCarThatDrewLessThanItWasToldGetsTheRest() {
    totals(0, 0, 100);
    totals(1, 1, 102);
    assertThat(neededKwh(1)).isCloseTo(22, within(1e-6));
    assertThat(drawnIn(0)).contains(new DeviceSource.Drawn(2, 6));
  }

  @Test
  void repeatedAndLateReadingsCountOnce() {
    totals(0, 0, 100);
    totals(1, 1, 102, 1, 102, 0.5, 101, 0, 100, 1, 102);
    assertThat(neededKwh(1)).isCloseTo(22, within(1e-6));
  }

  @Test
  void readingsThatComeInReverseGiveTheSamePeriod() {
    totals(1, 1, 102, 0.5, 101, 0, 100);
    assertThat(drawnIn(0)).contains(new DeviceSource.Drawn(2, 6));
  }

  @Test
  void acrossAResetTheCarCountsAsToldAndThePeriodAsUnknown() {
    totals(0, 0, 100);
    totals(1, 1, 0.5);
    totals(2, 2, 3.5);
    assertThat(neededKwh(2)).isCloseTo(24 - 6 - 3, within(1e-6));
    assertThat(drawnIn(0)).isEmpty();
    assertThat(drawnIn(1)).contains(new DeviceSource.Drawn(3, 6));
  }

  @Test
  void aSingleZeroIsAGlitchAndNoReset() {
    totals(0, 0, 100);
    totals(0.5, 0.5, 0);
    totals(1, 1, 106);
    assertThat(drawnIn(0)).contains(new DeviceSource.Drawn(6, 6));
    assertThat(neededKwh(1)).isCloseTo(18, within(1e-6));
  }

  @Test
  void aTotalThatDipsALittleIsAGlitchToo() {
    totals(0, 0, 100);
    totals(0.5, 0.5, 96);
    totals(1, 1, 101);
    assertThat(drawnIn(0)).contains(new DeviceSource.Drawn(1, 6));
    assertThat(neededKwh(1)).isGreaterThanOrEqualTo(20 - 1e-6);
  }

  @Test
  void aNewMeterCountsOnceTheOldOneHasBeenSilentForAnHour() {
    totals(0, 0, 100);
    totals(2, 2, 12_000);
    totals(3, 3, 12_001);
    assertThat(neededKwh(3)).isCloseTo(24 - 12 - 1, within(1e-6));
  }

  @Test
  void aChargerWhoseClockIsAheadStillCorrectsItsCar() {
    for (int minute = 0; minute < 60; minute++) {
      totals(minute / 60.0, (minute + 1) / 60.0, 100);
    }
    assertThat(neededKwh(1)).isGreaterThan(23.8);
  }

  @Test
  void powersStandInForAMeter() {
    for (int quarter = 0; quarter <= 4; quarter++) {
      home.now = ScriptedHome.hour(quarter / 4.0);
      assertThat(send("car", quarter / 4.0, "powerKw: 4")).isEmpty();
    }
    assertThat(neededKwh(1)).isCloseTo(20, within(1e-6));
  }

  @Test
  void aStateOfChargeSetsABatterysLevel() {
    home.state(new Battery("store", 3, 3, 1, 1, new Storage(8, 4, 0, 0, 0)));
    assertThat(send("store", 0, "socPercent: 25")).isEmpty();
    assertThat(((Battery) home.enrol(day).get(0)).store().initialKwh()).isEqualTo(2);
    assertThat(send("store", 0, "levelKwh: 9")).isEqualTo("impossible-level");
  }

  @ParameterizedTest
  @CsvSource({
    "car,1,importKwh: 6100,impossible-total",
    "car,1,importKwh: -1,impossible-total",
    "car,0,importKwh: 101,conflicting",
    "car,1,powerKw: 7400,impossible-power",
    "car,1,socPercent: 140,impossible-level",
    "car,1,temperatureC: 294,impossible-temperature",
    "car,2,powerKw: 1,in-the-future",
    "car,-50,powerKw: 1,too-late",
    "van,1,powerKw: 1,unknown-device"
  })
  void anImpossibleReadingIsRefusedByNameAndChangesNothing(
      String device, double hour, String values, String fault) {
    totals(0, 0, 100);
    home.now = ScriptedHome.hour(1);
    assertThat(send(device, hour, values)).isEqualTo(fault);
    assertThat(neededKwh(1)).isCloseTo(18, within(1e-6));
  }
}
