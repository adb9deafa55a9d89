package io.hushgrid.agent.device;

import io.hushgrid.schemas.message.Horizon;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A steady power, from one time up to another.
 *
 * @param fromMs When it begins, in milliseconds since 1970.
 * @param toMs When it ends.
 * @param kw The power.
 */
public record Stretch(long fromMs, long toMs, double kw) {
  /** Its length in hours. */
  public double hours() {
    return (toMs - fromMs) / 3_600_000.0;
  }

  /** The part of it between two times, which may be empty. */
  public Stretch within(long startMs, long endMs) {
    long from = Math.max(fromMs, startMs);
    return new Stretch(from, Math.max(from, Math.min(toMs, endMs)), kw);
  }

  /** The mean power of some stretches in each period. */
  public static double[] meanKw(List<Stretch> course, Horizon horizon) {
    return IntStream.range(0, horizon.periods())
        .mapToDouble(
            t ->
                course.stream()
                        .map(
                            whole ->
                                whole.within(
                                    horizon.startOf(t).toEpochMilli(),
                                    horizon.startOf(t + 1).toEpochMilli()))
                        .mapToDouble(part -> part.kw() * part.hours())
                        .sum()
                    / horizon.hours())
        .toArray();
  }
}
