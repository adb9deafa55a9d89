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

/** What an event makes of a car's stay. */
final class Stays {
  private static final Duration LONGEST = Duration.ofDays(366);

  private final String id;
  private final TrackedDevices.@Nullable Followed known;
  private final @Nullable Double statedKw;

  Stays(String id, TrackedDevices.@Nullable Followed known, @Nullable Double statedKw) {
    this.id = id;
    this.known = known;
    this.statedKw = statedKw;
  }

  /** The car's new track; none if the event changes nothing. */
  Optional<Track> after(DeviceEvent event) {
    Instant at = event.at();
    if (event instanceof DeviceEvent.PlugIn plugIn) {
      return Optional.of(plugIn(plugIn, charger()));
    }
    if (event instanceof DeviceEvent.Needs told) {
      ChargingNeeds needs = told.needs();
      // A car knows its own most power, and the stated device that of its station.
      double maxKw = statedKw == null ? needs.maxKw() : Math.min(statedKw, needs.maxKw());
      return Optional.of(
          plugIn(
              new DeviceEvent.PlugIn(at, energyOf(needs, at), needs.departure(), maxKw),
              needs.charger()));
    }
    return expected(at)
        .filter(car -> !car.arrival().isAfter(at))
        .map(
            car ->
                new Track(
                    id,
                    "",
                    new Session(car.arrival(), at, car.maxKw(), charger()),
                    at,
                    at,
                    0,
                    List.of()));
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

  private Track plugIn(DeviceEvent.PlugIn event, @Nullable Charger charger) {
    Instant at = event.at();
    Optional<Ev> expected = expected(at);
    double kwh =
        Optional.ofNullable(event.energyKwh())
            .or(() -> expected.map(car -> requireNonNull(known).track().amountAt(car, at)))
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
                    at.plusSeconds(
                        (long) Math.min(1e9, Math.max(1, Math.ceil(kwh / maxKw * 3600)))));
    if (!departure.isAfter(at) || departure.isAfter(at.plus(LONGEST))) {
      throw new BadInputException("the departure must lie within a year after the event, at " + at);
    }
    List<Stretch> course =
        expected.isPresent() ? requireNonNull(known).track().course() : List.of();
    return new Track(id, "", new Session(at, departure, maxKw, charger), at, at, kwh, course);
  }

  private Optional<Ev> car() {
    return known != null && known.device() instanceof Ev car ? Optional.of(car) : Optional.empty();
  }

  /** The known stay, unless it is over. */
  private Optional<Ev> expected(Instant at) {
    return car().filter(car -> car.departure().isAfter(at));
  }

  private @Nullable Charger charger() {
    Session session = known == null ? null : known.track().session();
    return session == null ? null : session.charger();
  }

  private BadInputException missing(String field) {
    return new BadInputException(
        "give " + field + ", since it is not known for car " + Wording.quote(id));
  }
}
