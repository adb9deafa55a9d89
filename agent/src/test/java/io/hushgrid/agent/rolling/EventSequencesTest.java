package io.hushgrid.agent.rolling;

import static io.hushgrid.agent.rolling.ScriptedHome.fuse;
import static io.hushgrid.agent.rolling.ScriptedHome.hour;
import static io.hushgrid.agent.rolling.ScriptedHome.kwh;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.RunConditions;
import io.hushgrid.agent.device.Stretch;
import io.hushgrid.agent.device.ev.CarBattery;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.agent.flex.DeviceSchedule;
import io.hushgrid.agent.ocpp.Charger;
import io.hushgrid.agent.ocpp.ChargingNeeds;
import io.hushgrid.schemas.message.Horizon;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Seeded days of events and plans in any order. The test has a meter of its own for each car, which
 * draws what it was last told.
 */
class EventSequencesTest {
  private static final int SEEDS = Integer.getInteger("events.seeds", 150);
  private static final double KWH = 0.003;

  @Test
  void scheduleAndProfileAgreeAndGiveEachCarItsEnergyOrReportTheShortfall() {
    Set<String> seen = new HashSet<>();
    for (int seed = 0; seed < SEEDS; seed++) {
      new Day(seed, seen).play();
    }
    assertThat(seen).contains("full", "short", "fuse is full", "rest of an older plan", "feeds in");
  }

  /** A car as its driver knows it. */
  private static final class Driver {
    final String id;
    double maxKw = 11;
    double neededKwh;

    /** How far a two-way car has been above its target, which it need not feed in again. */
    double spareKwh;

    Instant arrival = Instant.MAX;
    Instant departure = Instant.MIN;
    List<Stretch> told = List.of();

    Driver(String id) {
      this.id = id;
    }
  }

  private static final class Day {
    final ScriptedHome home = new ScriptedHome();
    final List<Driver> drivers = List.of(new Driver("stated"), new Driver("guest"));
    final List<String> story = new ArrayList<>();
    final Set<String> seen;
    final Random random;
    final double fuseKw;
    final boolean twoWay;
    final Instant statedArrival;
    Horizon running;
    List<Device> enrolled;

    Day(int seed, Set<String> seen) {
      this.seen = seen;
      random = new Random(seed * 7919L);
      fuseKw = random.nextBoolean() ? Double.POSITIVE_INFINITY : 8 + random.nextInt(10);
      twoWay = random.nextInt(4) == 0;
      story.add("seed " + seed + ", fuse " + fuseKw + (twoWay ? ", two-way" : ""));
      Driver first = drivers.get(0);
      first.arrival = hour(1 + random.nextInt(8) / 2.0);
      statedArrival = first.arrival;
      first.departure = hour(8 + random.nextInt(20) / 2.0);
      first.neededKwh = 5 + random.nextInt(30);
      CarBattery battery = twoWay ? new CarBattery(100, 50, 0, 5, 1, 1, 0) : null;
      Ev car = new Ev(first.id, first.arrival, first.departure, first.neededKwh, 11, battery, null);
      home.stated =
          horizon -> Double.isFinite(fuseKw) ? List.of(car, fuse(fuseKw, horizon)) : List.of(car);
    }

    void play() {
      // A stated energy is for the first plan, so the meters begin with one.
      enrol(home.present);
      adopt();
      for (int step = 0; step < 30; step++) {
        check();
        Driver driver = drivers.get(random.nextInt(2));
        switch (random.nextInt(9)) {
          case 0, 1, 2 -> plugIn(driver);
          case 3 -> unplug(driver);
          case 4 -> enrol(anyHorizon());
          case 5, 6 -> adopt();
          default -> drive(random.nextInt(7200));
        }
      }
    }

    boolean isThere(Driver driver) {
      return !driver.arrival.isAfter(home.now) && driver.departure.isAfter(home.now);
    }

    void plugIn(Driver driver) {
      boolean known = driver.departure.isAfter(home.now);
      Double kwh = known && random.nextBoolean() ? null : (Double) (1.0 + random.nextInt(40));
      Instant leaves = known && random.nextBoolean() ? null : leaving();
      driver.maxKw =
          random.nextInt(4) > 0 ? driver.maxKw : List.of(3.7, 7.4, 11.0).get(random.nextInt(3));
      DeviceEvent event = new DeviceEvent.PlugIn(home.now, kwh, leaves, driver.maxKw);
      if (kwh != null && random.nextInt(3) == 0) {
        ChargingNeeds needs =
            new ChargingNeeds(
                kwh,
                driver.maxKw,
                leaves,
                Charger.usualFor(driver.maxKw),
                ChargingNeeds.Basis.STATED);
        event = new DeviceEvent.Needs(home.now, needs);
      }
      story.add(driver.id + " " + event);
      home.report(driver.id, event);
      driver.arrival = home.now;
      driver.departure = leaves == null ? driver.departure : leaves;
      driver.neededKwh = kwh == null ? driver.neededKwh : kwh;
    }

    /** A stay that ended before the stated one began would be another stay. */
    Instant leaving() {
      return Collections.max(List.of(home.now, statedArrival))
          .plusSeconds(60 + random.nextInt(random.nextBoolean() ? 7000 : 70_000));
    }

    void unplug(Driver driver) {
      if (isThere(driver) && home.now.isAfter(statedArrival)) {
        story.add(driver.id + " leaves at " + home.now);
        home.report(driver.id, new DeviceEvent.Unplug(home.now));
        driver.departure = home.now;
      }
    }

    /** It may be over, under way or far off, and shorter or longer than the last. */
    Horizon anyHorizon() {
      Instant start =
          home.now.truncatedTo(ChronoUnit.HOURS).plusSeconds(900L * (random.nextInt(28) - 12));
      Duration step = Duration.ofMinutes(random.nextBoolean() ? 15 : 60);
      return new Horizon(start, step, 1 + random.nextInt(24), ZoneOffset.UTC);
    }

    void enrol(Horizon horizon) {
      running = horizon;
      enrolled = home.enrol(horizon);
      story.add("enrol at " + home.now + " for " + horizon + ": " + enrolled);
    }

    /** Gives each car what a run would, in periods that are taken at random. */
    void adopt() {
      if (running == null) {
        return;
      }
      Horizon horizon = running;
      RunConditions run = RunConditions.of(horizon);
      double[] roomKw = run.each(fuseKw);
      List<DeviceSchedule> plan = new ArrayList<>();
      for (Device device : enrolled) {
        if (device instanceof Ev car) {
          drivers.get(0).spareKwh = Math.max(drivers.get(0).spareKwh, -car.energyKwh());
          double[] kw = new double[horizon.periods()];
          double[] mostKw = car.model(run).range().mostKw();
          double after = Math.max(0, run.periodsUntil(car.departure()) - horizon.periods());
          double left =
              car.energyKwh() / horizon.hours() - (random.nextBoolean() ? after * car.maxKw() : 0);
          List<Integer> order = new ArrayList<>(IntStream.range(0, kw.length).boxed().toList());
          Collections.shuffle(order, random);
          for (int t : order) {
            boolean feeds = car.battery() != null && random.nextInt(8) == 0;
            kw[t] =
                feeds
                    ? -mostKw[t] / 4
                    : Math.max(0, Math.min(left, Math.min(mostKw[t], roomKw[t])));
            left -= kw[t];
            roomKw[t] -= Math.max(0, kw[t]);
          }
          plan.add(new DeviceSchedule(car.id(), kw));
          story.add("plan " + car.id() + " " + Arrays.toString(kw));
        }
      }
      story.add("adopt at " + home.now);
      home.adopt(horizon, enrolled, plan);
      running = null;
    }

    void drive(int seconds) {
      Instant until = home.now.plusSeconds(seconds);
      for (Driver driver : drivers) {
        driver.neededKwh -=
            kwh(Stretch.between(driver.told, home.now.toEpochMilli(), until.toEpochMilli()));
      }
      home.now = until;
      if (!home.present.end().isAfter(until)) {
        home.present =
            new Horizon(
                until.truncatedTo(ChronoUnit.HOURS), Duration.ofHours(1), 24, ZoneOffset.UTC);
      }
    }

    void check() {
      String said = String.join("\n", story) + "\nnow " + home.now;
      long nowMs = home.now.toEpochMilli();
      PowerOverTime total = new PowerOverTime(0);
      for (Driver driver : drivers) {
        driver.told = home.told(driver.id);
        if (twoWay && driver.id.equals("stated")) {
          driver.spareKwh = Math.max(driver.spareKwh, -driver.neededKwh);
        }
        List<Stretch> ahead = Stretch.between(driver.told, nowMs, Long.MAX_VALUE);
        ahead.forEach(total::add);
        assertThat(ahead).as(said).allMatch(part -> part.kw() <= driver.maxKw + 1e-6);
        checkSchedule(driver, said);
        if (!driver.departure.isAfter(home.now)) {
          assertThat(ahead).as(said).isEmpty();
          continue;
        }
        assertThat(ahead.get(ahead.size() - 1).toMs())
            .as(said)
            .isEqualTo(driver.departure.toEpochMilli());
        double shortKwh = home.shortKwh(driver.id);
        assertThat(kwh(ahead) + shortKwh)
            .as("%s\nthe energy of %s: %s", said, driver.id, ahead)
            .isBetween(driver.neededKwh - KWH, driver.neededKwh + driver.spareKwh + KWH);
        if (Double.isInfinite(fuseKw) && shortKwh > KWH) {
          assertThat(ahead)
              .as("%s\nshort only if flat out", said)
              .allMatch(part -> part.kw() > driver.maxKw - 1e-6);
        }
        seen.add(shortKwh > KWH ? "short" : "full");
        if (driver.told.stream().anyMatch(part -> part.kw() < 0)) {
          seen.add("feeds in");
        } else {
          // A station is told whole seconds, and rounds each of its runs up.
          assertThat(home.profileKwh(driver.id)).as(said).isCloseTo(kwh(driver.told), within(0.02));
        }
      }
      double peakKw =
          total.between(nowMs, Long.MAX_VALUE).stream()
              .mapToDouble(Stretch::kw)
              .max()
              .orElseThrow();
      assertThat(peakKw).as(said).isLessThanOrEqualTo(fuseKw + 1e-3);
      seen.add(peakKw > fuseKw - 1e-3 ? "fuse is full" : "");
      seen.add(
          home.outlook().after().stream().anyMatch(one -> one.runId() != null)
              ? "rest of an older plan"
              : "");
    }

    /** Each period that lies ahead shows what the car is told, and no energy is in none of them. */
    void checkSchedule(Driver driver, String said) {
      List<Stretch> unshown = Stretch.between(driver.told, home.now.toEpochMilli(), Long.MAX_VALUE);
      List<StandingSchedule> all = home.outlook().inOrder();
      for (int i = 0; i < all.size(); i++) {
        StandingSchedule one = all.get(i);
        Instant next = i + 1 < all.size() ? all.get(i + 1).horizon().start() : Instant.MAX;
        Horizon horizon = one.horizon();
        double[] shown = ScriptedHome.kwOf(one, driver.id);
        double[] told = Stretch.meanKw(driver.told, horizon);
        for (int t = 0; t < shown.length; t++) {
          if (!horizon.startOf(t).isBefore(home.now) && horizon.startOf(t).isBefore(next)) {
            assertThat(shown[t])
                .as("%s\n%s in period %d of %s", said, driver.id, t, horizon)
                .isCloseTo(told[t], within(1e-3));
          }
        }
        unshown =
            Stream.concat(
                    Stretch.between(unshown, Long.MIN_VALUE, horizon.start().toEpochMilli())
                        .stream(),
                    Stretch.between(unshown, horizon.end().toEpochMilli(), Long.MAX_VALUE).stream())
                .toList();
      }
      assertThat(unshown).as(said).allMatch(part -> part.kw() == 0);
    }
  }
}
