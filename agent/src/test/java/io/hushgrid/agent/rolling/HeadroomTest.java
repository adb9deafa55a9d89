package io.hushgrid.agent.rolling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.hushgrid.agent.device.RunConditions;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.BadInputException;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** What cars draw between runs, where the plan leaves their member only so much. */
class HeadroomTest {
  private final ScriptedHome home = new ScriptedHome();
  private final Horizon day = ScriptedHome.hours(0, 24);

  private void planWithHeadroom(double spareKw, double... carKw) {
    home.carried().headroom(day, Map.of("a", RunConditions.of(day).each(spareKw)));
    home.adopt(day, "car", carKw);
  }

  private void planForTheNight(double spareKw) {
    home.state(new Ev("car", ScriptedHome.hour(4), ScriptedHome.hour(10), 12, 11));
    planWithHeadroom(spareKw, 0, 0, 0, 0, 0, 0, 6, 6);
  }

  @Test
  void aCarThatMustLeaveBeforeItsPlanTakesItsHeadroomAndNoMore() {
    planForTheNight(4);
    home.plugIn("car", 12, 5, 11);
    home.assertDraws("car", 4, 4, 4, 0, 0, 0, 0, 0);
    assertThat(home.shortKwh("car")).isZero();
  }

  @Test
  void whatTheHeadroomCannotGiveIsStatedAsAShortfall() {
    planForTheNight(4);
    home.plugIn("car", 12, 2, 11);
    home.assertDraws("car", 4, 4, 0);
    assertThat(home.shortKwh("car")).isCloseTo(4, within(1e-6));
  }

  @Test
  void whereTheDriverWinsTheCarPassesItsHeadroomRatherThanGoShort() {
    planForTheNight(4);
    home.carried()
        .lettingDriversWin()
        .report(
            "a", "car", new DeviceEvent.PlugIn(home.now, 12.0, ScriptedHome.hour(2), 11.0), day);
    assertThat(ScriptedHome.kwh(home.told("car"))).isCloseTo(12, within(1e-6));
  }

  @Test
  void aSecondCarGetsWhatTheFirstLeavesAndItsRoomOnceItHasGone() {
    planForTheNight(4);
    home.plugIn("car", 8, 5, 11);
    home.plugIn("guest", 6, 5, 11);
    home.assertDraws("car", 4, 4, 0, 0, 0);
    home.assertDraws("guest", 0, 0, 4, 2, 0);

    home.report("car", new DeviceEvent.Unplug(home.now));
    home.report("guest", new DeviceEvent.ChargeNow(home.now));
    home.assertDraws("guest", 4, 2, 0, 0, 0);
  }

  @Test
  void chargeNowBringsThePlanForwardAsFarAsTheHeadroomAllows() {
    planForTheNight(5);
    home.plugIn("car", 12, 10, 11);
    home.assertDraws("car", 0, 0, 0, 0, 0, 0, 6, 6);

    home.report("car", new DeviceEvent.ChargeNow(home.now));
    home.assertDraws("car", 5, 5, 2, 0, 0, 0, 0, 0);
  }

  @Test
  void chargeNowIsRefusedForACarThatIsNotKnown() {
    planForTheNight(5);
    assertThatThrownBy(() -> home.report("van", new DeviceEvent.ChargeNow(home.now)))
        .isInstanceOf(BadInputException.class);
  }

  @Test
  void aCarThatIsAddedToTheStatedDevicesIsPlannedAtOnce() {
    planForTheNight(3);
    Ev first = new Ev("car", ScriptedHome.hour(4), ScriptedHome.hour(10), 12, 11);
    home.carried()
        .restate(
            "a",
            day,
            () ->
                home.state(
                    first, new Ev("van", ScriptedHome.hour(0), ScriptedHome.hour(4), 7, 11)));
    home.assertDraws("van", 3, 3, 1, 0);
  }

  @Test
  void aCarThatIsStatedAnewKeepsThePowerThatItsPlanGaveIt() {
    planForTheNight(0);
    home.carried()
        .restate(
            "a",
            day,
            () -> home.state(new Ev("car", ScriptedHome.hour(4), ScriptedHome.hour(10), 13, 11)));
    home.assertDraws("car", 0, 0, 0, 0, 0, 0, 6, 6, 0);
    assertThat(home.shortKwh("car")).isCloseTo(1, within(1e-6));
  }

  @Test
  void aPlanThatLeavesNothingMakesANewCarWaitForTheNextRun() {
    planForTheNight(0);
    home.plugIn("guest", 6, 3, 11);
    assertThat(ScriptedHome.kwh(home.told("guest"))).isZero();
    assertThat(home.shortKwh("guest")).isCloseTo(6, within(1e-6));
    assertThat(home.enrol(ScriptedHome.hours(1, 24)))
        .filteredOn(device -> device.id().equals("guest"))
        .singleElement()
        .isInstanceOfSatisfying(Ev.class, car -> assertThat(car.energyKwh()).isEqualTo(6));
  }
}
