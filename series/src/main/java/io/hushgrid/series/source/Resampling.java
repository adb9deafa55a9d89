package io.hushgrid.series.source;

import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.BadInputException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** Brings pieces of any length to a horizon's periods, each the mean over its time. */
final class Resampling {
  /** A hole or an overlap of less than this comes from fractions of a second. */
  private static final long JITTER_MILLIS = 1000;

  private Resampling() {}

  /**
   * The pieces that are lacking for a horizon. Each repeats the value before it, or else the first
   * value. There are none if no piece has a value.
   */
  static List<Piece> repeats(List<Piece> pieces, Horizon horizon) {
    List<Piece> known = Piece.byStart(pieces.stream().filter(Piece::hasValue));
    List<Piece> repeats = new ArrayList<>();
    long covered = horizon.start().toEpochMilli();
    long last = horizon.end().toEpochMilli();
    for (int next = 0; next <= known.size() && !known.isEmpty(); next++) {
      long until = next == known.size() ? last : Math.min(last, known.get(next).start());
      if (until >= covered + JITTER_MILLIS) {
        repeats.add(known.get(Math.max(0, next - 1)).during(covered, until));
      }
      covered = next == known.size() ? last : Math.max(covered, known.get(next).end());
    }
    return repeats;
  }

  /**
   * Refuses a gap, and pieces that overlap with different values, inside the horizon.
   *
   * @param gapMend how to mend a gap
   * @param clashMend how to choose among overlapping pieces
   */
  static double[] means(
      String file, List<Piece> pieces, Horizon horizon, String gapMend, String clashMend) {
    long first = horizon.start().toEpochMilli();
    long last = horizon.end().toEpochMilli();
    long step = horizon.step().toMillis();
    List<Piece> inside =
        Piece.byStart(pieces.stream().filter(piece -> piece.overlaps(horizon) && piece.hasValue()));
    double[] means = new double[horizon.periods()];
    long covered = first;
    Piece previous = null;
    for (Piece piece : inside) {
      if (piece.start() >= covered + JITTER_MILLIS) {
        break;
      }
      if (previous != null
          && (piece.start() <= covered - JITTER_MILLIS || piece.start() == previous.start())
          && piece.value() != previous.value()) {
        String time = horizon.format(Instant.ofEpochMilli(Math.max(first, piece.start())));
        throw BadInputException.at(
            file,
            piece.line(),
            "a second value for "
                + time
                + ", which differs from line "
                + previous.line()
                + "; "
                + clashMend);
      }
      while (covered < Math.min(piece.end(), last)) {
        int period = (int) ((covered - first) / step);
        long until = Math.min(piece.end(), first + (period + 1) * step);
        means[period] += piece.value() * ((until - covered) / (double) step);
        covered = until;
        previous = piece;
      }
    }
    if (covered < last) {
      long gap = covered;
      String line =
          pieces.stream()
              .filter(piece -> piece.start() <= gap && gap < piece.end())
              .findFirst()
              .map(piece -> ", line " + piece.line())
              .orElse("");
      String period = horizon.format(horizon.startOf((int) ((gap - first) / step)));
      throw new BadInputException(
          file + line + ": no value for the period from " + period + "; " + gapMend);
    }
    return means;
  }
}
