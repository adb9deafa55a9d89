package io.hushgrid.operator.report;

import io.hushgrid.schemas.message.Horizon;
import java.math.BigDecimal;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** The range of one side of a chart, and its labelled ticks. */
record Axis(double from, double to, List<Axis.Tick> ticks) {
  private static final DateTimeFormatter HOUR =
      DateTimeFormatter.ofPattern("HH:mm", Locale.ENGLISH);
  private static final DateTimeFormatter DAY =
      DateTimeFormatter.ofPattern("EEE d MMM", Locale.ENGLISH);

  record Tick(double at, String label) {}

  /** A range that covers two values and ends on round numbers. */
  static Axis covering(double least, double most) {
    double span =
        most - least > 1e-9 * Math.max(1, Math.abs(most))
            ? most - least
            : Math.max(1, Math.abs(most) / 10);
    BigDecimal step = roundStep(span / 5);
    long first = (long) Math.floor(least / step.doubleValue() + 1e-6);
    long last = Math.max(first + 1, (long) Math.ceil(most / step.doubleValue() - 1e-6));
    String format = "%,." + Math.max(0, step.scale()) + "f";
    List<Tick> ticks =
        LongStream.rangeClosed(first, last)
            .mapToObj(i -> step.multiply(BigDecimal.valueOf(i)))
            .map(at -> new Tick(at.doubleValue(), String.format(Locale.ROOT, format, at)))
            .toList();
    return new Axis(ticks.get(0).at(), ticks.get(ticks.size() - 1).at(), ticks);
  }

  /** The rounds up to the last, each a step centred on its number. */
  static Axis rounds(int last) {
    int step = Math.max(1, roundStep(Math.max(1, last) / 10.0).intValue());
    return new Axis(
        0.5,
        last + 0.5,
        IntStream.iterate(step, at -> at <= last, at -> at + step)
            .mapToObj(at -> new Tick(at, String.format(Locale.ROOT, "%,d", at)))
            .toList());
  }

  /** A horizon in periods, with ticks on round local times. */
  static Axis time(Horizon horizon) {
    double hours = horizon.hours() * horizon.periods();
    int everyMinutes =
        IntStream.of(15, 30, 60, 120, 180, 360, 720)
            .filter(minutes -> hours * 60 / minutes <= 9)
            .findFirst()
            .orElse(1440);
    List<Integer> periods =
        IntStream.rangeClosed(0, horizon.periods())
            .filter(t -> local(horizon, t).toLocalTime().toSecondOfDay() % (60 * everyMinutes) == 0)
            .boxed()
            .toList();
    List<Integer> marked =
        periods.size() >= 2
            ? periods
            : IntStream.rangeClosed(0, horizon.periods()).boxed().toList();
    int stride = (marked.size() + 9) / 10;
    return new Axis(
        0,
        horizon.periods(),
        IntStream.iterate(0, i -> i < marked.size(), i -> i + stride)
            .map(marked::get)
            .mapToObj(
                t -> {
                  ZonedDateTime time = local(horizon, t);
                  return new Tick(
                      t,
                      (time.toLocalTime().toSecondOfDay() == 0 || hours > 108 ? DAY : HOUR)
                          .format(time));
                })
            .toList());
  }

  /** Where a value lies, from 0 at the start to 1 at the end. */
  double fraction(double value) {
    return (value - from) / (to - from);
  }

  private static ZonedDateTime local(Horizon horizon, int period) {
    return horizon.startOf(period).atZone(horizon.zone());
  }

  private static BigDecimal roundStep(double least) {
    int exponent = (int) Math.floor(Math.log10(least));
    return IntStream.of(1, 2, 5, 10)
        .mapToObj(
            digit -> BigDecimal.valueOf(digit).scaleByPowerOfTen(exponent).stripTrailingZeros())
        .filter(step -> step.doubleValue() >= least * (1 - 1e-9))
        .findFirst()
        .orElseThrow();
  }
}
