package io.hushgrid.agent.rolling;

import static java.util.Objects.requireNonNull;

import io.hushgrid.agent.device.Stretch;
import io.hushgrid.agent.device.ev.CarBattery;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.agent.ocpp.Charger;
import io.hushgrid.agent.ocpp.ChargingNeeds;
import io.hushgrid.series.BadInputException;
import io.hushgrid.series.Wording;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What an event makes of a car's stay. Its track must be reckoned from now, or later. */
final class Stays {
  private static final Duration LONGEST = Duration.ofDays(366);
  private static final Duration PAST_KEPT = Duration.ofDays(2);

  private final String id;
  private final @Nullable Followed<Ev> known;
  private final @Nullable Double statedKw;
  private final Instant now;

  Stays(String id, @Nullable Followed<Ev> known, @Nullable Double statedKw, Instant now) {
    this.now = now;
    this.id = id;
    this.known = known;
    this.statedKw = statedKw;
  }

  /** The car's new track, if the event takes effect at some time; none if it changes nothing. */
  Optional<Track> after(DeviceEvent event, Instant at) {
    if (event instanceof DeviceEvent.PlugIn plugIn) {
      return Optional.of(plugIn(plugIn, at, charger()));
    }
    if (event instanceof DeviceEvent.ChargeNow) {
      if (expected(at).isEmpty()) {
        throw new BadInputException("car " + Wording.quote(id) + " has left; send plug-in first");
      }
      return Optional.of(
          plugIn(new DeviceEvent.PlugIn(event.at(), null, null, null), at, charger()).hurrying());
    }
    if (event instanceof DeviceEvent.Needs told) {
      ChargingNeeds needs = told.needs();
      // A car knows its own most power, and the stated device that of its station.
      double maxKw = statedKw == null ? needs.maxKw() : Math.min(statedKw, needs.maxKw());
      return Optional.of(
          plugIn(
              new DeviceEvent.PlugIn(event.at(), energyOf(needs, at), needs.departure(), maxKw),
              at,
              needs.charger()));
    }
    return expected(at)
        .filter(car -> !car.arrival().isAfter(at))
        .map(car -> new Session(car.arrival(), at, car.maxKw(), charger()))
        .map(over -> new Track(id, "", over, event.at(), at, 0, courseUntil(at), 0, false));
  }

  /**
   * What is known of the car goes before any assumption. Null stands for what its expected stay
   * still needs.
   */
  private @Nullable Double energyOf(ChargingNeeds needs, Instant at) {
    if (needs.basis() == ChargingNeeds.Basis.NOTHING && expected(at).isPresent()) {
      return null;
    }
    double capacityKwh =
        car().map(Ev::battery).map(CarBattery::capacityKwh).orElse(ChargingNeeds.ASSUMED_KWH);
    return needs.basis() == ChargingNeeds.Basis.STATED
        ? needs.energyKwh()
        : needs.energyKwh() * capacityKwh / ChargingNeeds.ASSUMED_KWH;
  }

  private Track plugIn(DeviceEvent.PlugIn event, Instant at, @Nullable Charger charger) {
    Optional<Ev> expected = expected(at);
    double kwh =
        Optional.ofNullable(event.energyKwh())
            .or(() -> expected.map(car -> requireNonNull(known).track().kwh()))
            .orElseThrow(() -> missing("energyKwh"));
    double maxKw =
        Optional.ofNullable(event.maxKw())
            .or(() -> car().map(Ev::maxKw))
            .orElseThrow(() -> missing("maxKw"));
    if (maxKw <= 0) {
      throw new BadInputException("maxKw must be above 0");
    }
    // A car that may leave at any time charges at once, as it would with no plan.
    Instant departure =
        Optional.ofNullable(event.departure())
            .or(() -> expected.map(Ev::departure))
            .orElseGet(
                () ->
                    now.plusSeconds(
                        (long) Math.min(1e9, Math.max(1, Math.ceil(kwh / maxKw * 3600)))));
    if (!departure.isAfter(at) || departure.isAfter(at.plus(LONGEST))) {
      throw new BadInputException("the departure must lie within a year after the event, at " + at);
    }
    if (expected.isEmpty()) {
      Session fresh = new Session(at, departure, maxKw, charger);
      return new Track(id, "", fresh, event.at(), at, kwh, courseUntil(at), 0, false);
    }
    Ev car = expected.get();
    Track before = requireNonNull(known).track();
    // A car that is there already keeps its arrival, and so the starts that it has made.
    boolean there = before.hasBegun(now) && car.arrival().isBefore(at);
    return new Track(
        id,
        "",
        new Session(there ? car.arrival() : at, departure, maxKw, charger),
        event.at(),
        // An amount that the event leaves out is as new as the track's.
        event.energyKwh() == null && !before.at().isAfter(now) ? now : at,
        kwh,
        before.course(),
        departure.equals(car.departure()) ? Math.max(0, before.plannedShortKwh()) : 0,
        before.hurried() && departure.equals(car.departure()));
  }

  /** What was drawn under this id lately, which the schedule goes on showing. */
  private List<Stretch> courseUntil(Instant at) {
    return known == null
        ? List.of()
        : Stretch.between(
            known.track().course(), at.minus(PAST_KEPT).toEpochMilli(), at.toEpochMilli());
  }

  private Optional<Ev> car() {
    return Optional.ofNullable(known).map(Followed::device);
  }

  /** The known stay, unless it is over. */
  private Optional<Ev> expected(Instant at) {
    return car().filter(car -> car.departure().isAfter(at));
  }

  private @Nullable Charger charger() {
    return known == null ? null : known.track().charger().orElse(null);
  }

  private BadInputException missing(String field) {
    return new BadInputException(
        "give " + field + ", since it is not known for car " + Wording.quote(id));
  }
}
