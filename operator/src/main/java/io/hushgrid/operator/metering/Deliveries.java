package io.hushgrid.operator.metering;

import io.hushgrid.operator.rolling.PlanInForce;
import io.hushgrid.protocol.kafka.Topics;
import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.Delivery;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What the fleet drew in the metered periods: the root's for a month, and every node's for two
 * days. Any thread may use it.
 */
public final class Deliveries {
  private static final Duration NODES_KEPT = Duration.ofDays(2);

  private final NavigableMap<Instant, Delivery> byStart = new TreeMap<>();

  /** The planned import of each past period that is not metered. */
  private final NavigableMap<Instant, Double> unmeteredKw = new TreeMap<>();

  private Instant resetAt = Instant.MIN;
  private Instant wholeFrom = Instant.MIN;

  /**
   * Takes a period's delivery. One that is metered again, as for those who were away, replaces it
   * if it has no fewer households.
   */
  public synchronized void add(Delivery delivery) {
    byStart.merge(
        delivery.start(),
        delivery,
        (first, again) -> again.root().agents() >= first.root().agents() ? again : first);
    unmeteredKw.subMap(delivery.start(), delivery.start().plus(delivery.step())).clear();
    Instant latest = byStart.lastKey();
    byStart.headMap(latest.minus(Topics.DELIVERIES_KEPT)).clear();
    byStart
        .subMap(wholeFrom, latest.minus(NODES_KEPT))
        .replaceAll(
            (start, old) ->
                new Delivery(
                    old.runId(),
                    old.outcome(),
                    start,
                    old.step(),
                    old.planRunId(),
                    List.of(old.root())));
    wholeFrom = latest.minus(NODES_KEPT);
  }

  /** Whether a period has been metered. */
  public synchronized boolean has(Instant start) {
    return byStart.containsKey(start);
  }

  /** Those of the periods that begin from one time and before another, in order. */
  public synchronized List<Delivery> between(Instant from, Instant until) {
    return from.isBefore(until) ? List.copyOf(byStart.subMap(from, until).values()) : List.of();
  }

  /** That of the latest period. */
  public synchronized Optional<Delivery> latest() {
    return Optional.ofNullable(byStart.lastEntry()).map(Map.Entry::getValue);
  }

  /** Has the periods that began before a time count in no peak. */
  public synchronized void resetPeak(Instant at) {
    resetAt = at;
  }

  /**
   * The period with the highest flow at the root so far in a time's calendar month, or since a
   * reset.
   */
  public synchronized Optional<Delivery> peakOfMonth(ZonedDateTime time) {
    return between(Collections.max(List.of(resetAt, monthOf(time))), time.toInstant()).stream()
        .max(Comparator.comparingDouble(delivery -> delivery.root().flowKw()));
  }

  /**
   * Whether that peak stands for the whole month: metering began on its first day, or it has been
   * reset.
   */
  public synchronized boolean knowsMonth(ZonedDateTime time) {
    return !resetAt.isBefore(monthOf(time))
        || !between(monthOf(time), monthOf(time).plus(Duration.ofDays(1))).isEmpty();
  }

  private static Instant monthOf(ZonedDateTime time) {
    return time.toLocalDate().withDayOfMonth(1).atStartOfDay(time.getZone()).toInstant();
  }

  /**
   * A grid whose peak so far counts what was delivered.
   *
   * @param basis the plan in force. It stands in for the periods that are not metered yet, and in a
   *     month that is not metered from its start, for the earlier ones too
   */
  public synchronized Grid carryPeakInto(Grid next, @Nullable PlanInForce basis) {
    Connection link = next.connection();
    if (link == null || link.peakPricePerKw() == 0) {
      return next;
    }
    ZonedDateTime start = next.horizon().start().atZone(next.horizon().zone());
    if (basis != null) {
      noteUnmetered(basis, start.toInstant());
    }
    unmeteredKw.headMap(Collections.max(List.of(resetAt, monthOf(start)))).clear();
    double kw =
        unmeteredKw.values().stream()
            .reduce(
                peakOfMonth(start).map(delivery -> delivery.root().flowKw()).orElse(0.0),
                Math::max);
    Grid metered =
        next.withSupply(link.withPeakSoFar(Math.max(link.peakSoFarKw(), kw)), next.generators());
    if (basis == null) {
      return metered;
    }
    return (knowsMonth(start) ? basis.withoutEarlierPeak() : basis).carryPeakInto(metered);
  }

  private void noteUnmetered(PlanInForce followed, Instant until) {
    Horizon horizon = followed.grid().horizon();
    for (int t = 0; t < horizon.periods() && horizon.startOf(t).isBefore(until); t++) {
      Instant start = horizon.startOf(t);
      Map.Entry<Instant, Delivery> before = byStart.floorEntry(start);
      if (before == null || !before.getKey().plus(before.getValue().step()).isAfter(start)) {
        unmeteredKw.put(start, followed.plan().importKw()[t]);
      }
    }
  }
}
