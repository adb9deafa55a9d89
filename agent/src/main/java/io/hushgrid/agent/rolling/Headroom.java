package io.hushgrid.agent.rolling;

import io.hushgrid.agent.device.Stretch;
import io.hushgrid.schemas.message.Horizon;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What one member may still draw on top of what its cars have been told. Like the grid's limits, it
 * is a mean over each period, or over what is left of one.
 *
 * @param member The member's name.
 * @param spare One stretch for each period to come that a plan covers, after some for the past that
 *     plans covered. No limit is known for other times.
 */
record Headroom(String member, List<Stretch> spare) {
  /** A track may be reckoned from as long ago as a plan's horizon. */
  private static final Duration PAST_KEPT = Duration.ofDays(8);

  private static final double NEGLIGIBLE_KW = 1e-6;

  /**
   * The same, once a plan has given it anew for a horizon.
   *
   * @param kw empty if the member has no part in the plan. It then has none for as long as its own
   *     last plan lasts, which is all that the new one leaves room for
   */
  Headroom given(Horizon horizon, double[] kw, Instant now) {
    long nowMs = now.toEpochMilli();
    List<Stretch> anew =
        kw.length > 0
            ? Stretch.of(kw, horizon)
            : spare.stream().map(period -> new Stretch(period.fromMs(), period.toMs(), 0)).toList();
    List<Stretch> all =
        Stretch.joined(
            Stretch.joined(spare, Math.max(nowMs, horizon.start().toEpochMilli()), anew),
            horizon.end().toEpochMilli(),
            spare);
    List<Stretch> kept = new ArrayList<>();
    for (Stretch past : Stretch.between(all, now.minus(PAST_KEPT).toEpochMilli(), nowMs)) {
      boolean follows = !kept.isEmpty() && kept.get(kept.size() - 1).toMs() == past.fromMs();
      kept.add(
          new Stretch(
              follows ? kept.remove(kept.size() - 1).fromMs() : past.fromMs(), past.toMs(), 0));
    }
    kept.addAll(Stretch.between(all, nowMs, Long.MAX_VALUE));
    return new Headroom(member, kept);
  }

  /** Where the plans end; the start of time if there has been none. */
  long untilMs() {
    return spare.isEmpty() ? Long.MIN_VALUE : spare.get(spare.size() - 1).toMs();
  }

  /** The most that some cars may draw if they keep to their courses. */
  PowerOverTime limitOn(PowerOverTime courses) {
    PowerOverTime limit = new PowerOverTime(Double.POSITIVE_INFINITY);
    spare.forEach(period -> limit.set(courses.between(period.fromMs(), period.toMs())));
    return limit;
  }

  /**
   * The same, if they may also take what is spare from now on.
   *
   * @param owed what is theirs beside their courses; negative where those hold more than is theirs
   */
  PowerOverTime limitOn(PowerOverTime courses, PowerOverTime owed, long nowMs) {
    PowerOverTime limit = limitOn(courses);
    for (Stretch period : Stretch.between(spare, nowMs, Long.MAX_VALUE)) {
      double moreKw = Math.max(0, period.kw()) + owed.meanKw(period);
      if (moreKw < -NEGLIGIBLE_KW) {
        limit.set(
            List.of(new Stretch(period.fromMs(), period.toMs(), courses.meanKw(period) + moreKw)));
      } else {
        limit.add(new Stretch(period.fromMs(), period.toMs(), moreKw));
      }
    }
    return limit;
  }

  /**
   * What is left once some cars have given up some power from now on, or taken it if it is
   * negative.
   *
   * @param returns whether what they give up is spare again
   */
  Headroom after(PowerOverTime givenUp, long nowMs, boolean returns) {
    return new Headroom(
        member,
        spare.stream()
            .map(
                period -> {
                  double kw =
                      period.toMs() <= nowMs
                          ? 0
                          : givenUp.meanKw(period.within(nowMs, Long.MAX_VALUE));
                  return Math.abs(kw) < NEGLIGIBLE_KW / 1000 || (kw > 0 && !returns)
                      ? period
                      : new Stretch(period.fromMs(), period.toMs(), period.kw() + kw);
                })
            .toList());
  }

  /** In each period, the less of it and of what it has become. */
  Headroom leastWith(Headroom later) {
    return new Headroom(
        member,
        IntStream.range(0, spare.size())
            .mapToObj(
                i ->
                    spare.get(i).kw() <= later.spare.get(i).kw()
                        ? spare.get(i)
                        : later.spare.get(i))
            .toList());
  }
}
