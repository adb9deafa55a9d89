package io.hushgrid.agent.rolling;

import io.hushgrid.agent.device.Carried;
import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.RunConditions;
import io.hushgrid.agent.device.Stretch;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.agent.device.flexible.Flexible;
import io.hushgrid.agent.flex.DeviceSchedule;
import io.hushgrid.agent.flex.Shortfall;
import io.hushgrid.agent.host.AgentSchedule;
import io.hushgrid.agent.model.DeviceModel;
import io.hushgrid.schemas.message.Horizon;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** How an agent's tracks take up a new plan, and what is left of older ones after it. */
final class Adoption {
  private final TrackedDevices home;
  private final Horizon horizon;
  private final Instant now;

  /** Before this time, nothing is asked of a track but its amount. */
  private final Instant settled;

  /** What a device was told since its last reading is kept, to be held against the next. */
  private final Instant keptFrom;

  /** Works in the horizon of these devices, for a plan that begins at some time. */
  Adoption(TrackedDevices home, Instant planStart, Instant meteredUntil, Instant now) {
    this.settled = Collections.min(List.of(planStart, now.minus(DeviceEvent.LATEST)));
    this.keptFrom = Collections.min(List.of(settled, meteredUntil));
    this.home = home;
    this.horizon = home.horizon();
    this.now = now;
  }

  /**
   * Has each device follow a schedule through the horizon, and its older course after that.
   *
   * @param planned the devices as the run had them
   */
  void adopt(AgentSchedule schedule, List<Device> planned) {
    Instant begins = Collections.max(List.of(now, horizon.start()));
    home.note(Long.MIN_VALUE, now, begins);
    Map<String, Device> byId = byId(planned);
    for (DeviceSchedule own : schedule.devices()) {
      Device then = byId.get(own.device());
      Followed<?> one = home.find(own.device()).orElse(null);
      if (one == null
          || then == null
          || then.getClass() != one.device().getClass()
          || Carried.by(then).amount().isEmpty()) {
        continue;
      }
      List<Stretch> course = Track.courseOf(then, horizon, own.kw());
      if (one.device() instanceof Ev car && then instanceof Ev carThen) {
        // A car that was being followed has drawn what it was told, whatever this plan says of
        // that.
        Instant from = one.track().hasBegun(now) ? begins : horizon.start();
        double shortKwh = chosenShortKwh(carThen, course, schedule);
        // What an older plan withheld stays so, for as long as the rest of it is followed.
        if (shortKwh >= 0 && one.track().plannedUntilMs() > horizon.end().toEpochMilli()) {
          shortKwh = Math.max(shortKwh, one.track().plannedShortKwh());
        }
        shortKwh = car.departure().equals(carThen.departure()) ? shortKwh : 0;
        home.put(one.with(following(one, from, course).planned(car.id(), shortKwh)));
      } else {
        home.put(one.with(following(one, horizon.start(), course).planned(own.device(), 0)));
      }
    }
    noteRoom(schedule.devices());
  }

  /** The cars' part of a schedule, as the run had them. */
  static PowerOverTime ofCars(AgentSchedule schedule, List<Device> planned, Horizon horizon) {
    Map<String, Device> byId = byId(planned);
    return PowerOverTime.sumOf(
        schedule.devices().stream()
            .flatMap(
                own ->
                    byId.get(own.device()) instanceof Ev car
                        ? Track.courseOf(car, horizon, own.kw()).stream()
                        : Stream.empty())
            .toList());
  }

  private static Map<String, Device> byId(List<Device> devices) {
    return devices.stream().collect(Collectors.toMap(Device::id, device -> device));
  }

  /** By how much a plan misses a car's target on purpose. */
  private static double chosenShortKwh(Ev car, List<Stretch> course, AgentSchedule schedule) {
    double gainKwh = CarDraw.gainKwh(car, course);
    if (gainKwh > car.energyKwh() + CarDraw.NEGLIGIBLE_KWH) {
      return car.energyKwh() - gainKwh;
    }
    return schedule.shortfalls().stream()
        .filter(
            missed ->
                missed.device().equals(car.id()) && missed.what().equals(Shortfall.OF_THE_GRID))
        .mapToDouble(Shortfall::kwh)
        .sum();
  }

  /**
   * A track that follows a course from some time to the horizon's end, and sums up its old past.
   */
  private Track following(Followed<?> one, Instant from, List<Stretch> course) {
    Track track = one.track();
    // A stated amount is for the first horizon, whichever run was the first to plan one.
    if (track.reportedAt() == null && from.isBefore(track.at())) {
      track = track.from(from, track.kwh());
    }

    if (settled.isAfter(track.at())) {
      track = track.from(settled, one.with(track).amountAt(track.course(), settled));
    }
    List<Stretch> kept =
        Carried.by(one.device()).needsItsPast()
            ? track.course()
            : Stretch.between(track.course(), keptFrom.toEpochMilli(), Long.MAX_VALUE);
    // A flexible device's energy is owed anew in a later horizon, which gets a track of its own.
    boolean anew =
        one.device() instanceof Flexible
            && Stretch.between(kept, Long.MIN_VALUE, horizon.end().toEpochMilli()).isEmpty();
    return track.following(anew ? course : replaced(kept, from, course));
  }

  private List<Stretch> replaced(List<Stretch> old, Instant from, List<Stretch> course) {
    return Stretch.joined(
        Stretch.joined(old, from.toEpochMilli(), course), horizon.end().toEpochMilli(), old);
  }

  /** Leaves the cars what the fuse has left once the other devices follow their schedules. */
  private void noteRoom(List<DeviceSchedule> schedules) {
    List<Stretch> room = Stretch.of(roomBeside(schedules), horizon);
    home.fuse().ifPresent(fuse -> home.put(fuse.with(following(fuse, horizon.start(), room))));
  }

  private double[] roomBeside(List<DeviceSchedule> schedules) {
    double[] roomKw = home.statedRoomKw();
    schedules.stream()
        .filter(own -> home.goesBeforeCars(own.device()))
        .forEach(own -> Arrays.setAll(roomKw, t -> roomKw[t] - own.kw()[t]));
    return roomKw;
  }

  /**
   * Fits the rest of an older schedule, which is for this horizon, to what the devices will then
   * still need.
   */
  AgentSchedule keep(AgentSchedule rest, Headrooms.Changes headroom) {
    Map<String, Device> devices = byId(home.devices(now));
    List<DeviceSchedule> fitted =
        new ArrayList<>(
            rest.devices().stream().filter(own -> home.goesBeforeCars(own.device())).toList());
    List<Shortfall> shortfalls = new ArrayList<>();
    for (int i = 0; i < fitted.size(); i++) {
      DeviceSchedule own = fitted.get(i);
      Device device = devices.get(own.device());
      if (device == null || Carried.by(device).amount().isEmpty()) {
        continue;
      }
      double[] roomKw = roomBeside(fitted);
      Arrays.setAll(roomKw, t -> roomKw[t] + own.kw()[t]);
      DeviceModel model = device.model(RunConditions.of(horizon));
      shortfalls.addAll(model.shortfalls());
      double[] kw = model.refitted(own.kw(), roomKw);
      fitted.set(i, new DeviceSchedule(own.device(), kw));
      Followed<?> one = home.find(own.device()).orElseThrow();
      List<Stretch> course = Track.courseOf(device, horizon, kw);
      home.put(one.with(following(one, horizon.start(), course)));
    }
    noteRoom(fitted);
    // What the newer plan has put off must be drawn after it, and not on top of it.
    headroom.plan(
        home,
        PowerOverTime.sumOf(home.courses()),
        Collections.max(List.of(now, horizon.start())),
        horizon.end());
    home.note(horizon.start().toEpochMilli(), now, horizon.end());
    for (Followed<Ev> car : home.cars()) {
      if (devices.containsKey(car.id())) {
        fitted.add(new DeviceSchedule(car.id(), Stretch.meanKw(car.track().course(), horizon)));
      }
    }
    return new AgentSchedule(rest.agentId(), fitted, shortfalls);
  }
}
