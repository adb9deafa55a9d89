package io.hushgrid.agent.rolling;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.host.AgentSchedule;
import io.hushgrid.schemas.message.Horizon;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;

/** How some agents take up a plan: its schedules, what is left of older ones, and its headroom. */
final class NewPlan {
  private final Stores stores;
  private final Horizon horizon;
  private final Instant now;
  private final Map<String, List<Track>> tracks = new HashMap<>();

  NewPlan(Stores stores, Horizon horizon, Instant now) {
    this.stores = stores;
    this.horizon = horizon;
    this.now = now;
  }

  /**
   * Has devices follow their schedules.
   *
   * @param planned each agent's devices as the run had them
   */
  void adopt(String runId, List<AgentSchedule> schedules, Map<String, List<Device>> planned) {
    Headrooms.Changes headroom = stores.headrooms().new Changes(now, true);
    List<StandingSchedule> older = new ArrayList<>();
    for (AgentSchedule schedule : schedules) {
      String agentId = schedule.agentId();
      forPlan(agentId, horizon)
          .ifPresent(
              home -> {
                List<Device> then = planned.getOrDefault(agentId, List.of());
                adoption(agentId, home).adopt(schedule, then);
                List<StandingSchedule> rest = stores.timetableOf(agentId).restFrom(horizon.end());

                headroom.plan(
                    home,
                    within(Adoption.ofCars(schedule, then, horizon), home),
                    now,
                    horizon.end());
                // The devices of a later horizon need their tracks for as long as its schedule
                // stands.
                tracks.put(agentId, rest.isEmpty() ? home.tracks(now) : home.allTracks(now));
                older.addAll(rest);
              });
    }
    Map<String, List<StandingSchedule>> kept = keep(older, headroom);
    Map<String, List<StandingSchedule>> timetables = new HashMap<>();
    Map<String, List<Meters>> meters = new HashMap<>();
    for (AgentSchedule schedule : schedules) {
      String agentId = schedule.agentId();
      Timetable before = stores.timetableOf(agentId);
      timetables.put(
          agentId,
          before
              .with(
                  new StandingSchedule(runId, horizon, schedule),
                  kept.getOrDefault(agentId, List.of()),
                  now)
              .schedules());
      stores
          .metersOf(agentId)
          .ifPresent(
              own ->
                  meters.put(
                      agentId,
                      List.of(
                          own.remembering(
                              before, Collections.min(List.of(now, horizon.start())), now))));
    }
    headroom.store(() -> stores.tracks().put(tracks));
    stores.meters().put(meters);
    stores.schedules().put(timetables);
  }

  /** Fits what is left of older schedules to the tracks, which it brings up to date. */
  private Map<String, List<StandingSchedule>> keep(
      List<StandingSchedule> older, Headrooms.Changes headroom) {
    Map<String, List<StandingSchedule>> kept = new HashMap<>();
    // By their horizons, since a fleet file is read once for each.
    for (StandingSchedule rest :
        older.stream().sorted(Comparator.comparing(one -> one.horizon().start())).toList()) {
      String agentId = rest.schedule().agentId();
      forPlan(agentId, rest.horizon())
          .ifPresent(
              home -> {
                AgentSchedule fitted = adoption(agentId, home).keep(rest.schedule(), headroom);
                tracks.put(agentId, home.allTracks(now));
                kept.computeIfAbsent(agentId, unused -> new ArrayList<>())
                    .add(new StandingSchedule(rest.runId(), rest.horizon(), fitted));
              });
    }
    return kept;
  }

  /** See {@link CarriedDevices#planAgain}. */
  void planAgain(List<String> agentIds) {
    planAgain(
        agentIds,
        true,
        (agentId, home) ->
            within(stores.timetableOf(agentId).power(id -> !home.goesBeforeCars(id)), home));
  }

  /** See {@link CarriedDevices#restate}. */
  void restate(String agentId, Runnable change) {
    PowerOverTime before =
        PowerOverTime.sumOf(present(agentId).map(TrackedDevices::courses).orElse(List.of()));
    change.run();
    planAgain(List.of(agentId), false, (same, home) -> before);
  }

  /** Empty if no limit is known, or the devices cannot be read. */
  private Optional<TrackedDevices> present(String agentId) {
    Headroom own = stores.headrooms().of(agentId);
    return own.untilMs() <= now.toEpochMilli()
        ? Optional.empty()
        : stores
            .usable(agentId, horizon)
            .map(
                devices ->
                    TrackedDevices.atPresent(
                        devices, stores.tracks().of(agentId), own, horizon, now));
  }

  private void planAgain(
      List<String> agentIds,
      boolean missed,
      BiFunction<String, TrackedDevices, PowerOverTime> theirs) {
    Headrooms.Changes headroom = stores.headrooms().new Changes(now, missed);
    for (String agentId : agentIds) {
      TrackedDevices home = present(agentId).orElse(null);
      if (home != null) {
        home.note(Long.MIN_VALUE, now, missed ? begins() : now);
        headroom.plan(home, theirs.apply(agentId, home), now, Instant.MAX);
        tracks.put(agentId, home.allTracks(now));
      }
    }
    headroom.store(() -> stores.tracks().put(tracks));
  }

  /** A power within the rest of the horizon, and the cars' courses at other times. */
  private PowerOverTime within(PowerOverTime power, TrackedDevices home) {
    return PowerOverTime.sumOf(home.courses())
        .set(power.between(begins().toEpochMilli(), horizon.end().toEpochMilli()));
  }

  private Instant begins() {
    return Collections.max(List.of(now, horizon.start()));
  }

  private Optional<TrackedDevices> forPlan(String agentId, Horizon of) {
    return stores
        .usable(agentId, of)
        .map(
            devices ->
                TrackedDevices.forPlan(
                    devices,
                    Objects.requireNonNullElseGet(
                        tracks.get(agentId), () -> stores.tracks().of(agentId)),
                    stores.headrooms().of(agentId),
                    of,
                    now));
  }

  private Adoption adoption(String agentId, TrackedDevices home) {
    return new Adoption(
        home,
        horizon.start(),
        stores.metersOf(agentId).map(own -> own.readUntil(now)).orElse(now),
        now);
  }
}
