package io.hushgrid.series.source;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.LongUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Works out how long rows last that give one time only. A row lasts until the next, but no longer
 * than the step that holds around it: a missing row must stay a gap.
 */
final class RowLengths {
  /** So many equal distances in a row are a step of their own, as when hours turn into quarters. */
  private static final int RUN = 6;

  /** Room for a day of 25 hours, a month of 31 days and a logger's jitter. */
  private static final double SLACK = 1.15;

  private static final long SECOND = 1000;
  private static final long MINUTE = 60_000;

  private RowLengths() {}

  /** The rows without the fractions of a second that a logger's clock adds to whole minutes. */
  static List<Piece> onWholeMinutes(List<Piece> rows) {
    LongUnaryOperator whole = time -> Math.floorDiv(time + MINUTE / 2, MINUTE) * MINUTE;
    LongUnaryOperator snapped =
        time -> Math.abs(whole.applyAsLong(time) - time) < SECOND ? whole.applyAsLong(time) : time;
    return rows.stream().allMatch(row -> snapped.applyAsLong(row.start()) % MINUTE == 0)
        ? rows.stream()
            .map(
                row -> row.during(snapped.applyAsLong(row.start()), snapped.applyAsLong(row.end())))
            .toList()
        : rows;
  }

  /**
   * The rows, where each that is ended by its last second or minute has that second or minute too.
   */
  static List<Piece> padded(List<Piece> rows) {
    NavigableSet<Long> starts =
        rows.stream().map(Piece::start).collect(Collectors.toCollection(TreeSet::new));
    boolean exact =
        rows.stream().filter(row -> row.hours() > 0 && starts.contains(row.end())).count() * 2
            >= rows.size();
    return rows.stream()
        .map(
            row -> {
              long length = row.millis();
              long lacking =
                  length % (5 * MINUTE) == 4 * MINUTE ? MINUTE : MINUTE - length % MINUTE;
              long end = row.end() + lacking;
              boolean lacks =
                  length > 0 && (lacking <= SECOND || length % (5 * MINUTE) == 4 * MINUTE);
              return lacks
                      && starts.subSet(row.end(), end).isEmpty()
                      && (!exact || starts.contains(end))
                  ? row.during(row.start(), end)
                  : row;
            })
        .toList();
  }

  /** The pieces, each with an end. Those that had one keep it. */
  static List<Piece> complete(List<Piece> rows, boolean timesAreEnds) {
    List<Piece> pieces = withoutFillers(padded(rows));
    // Times that mark ends are times that mark starts, with time running backwards.
    int sign = timesAreEnds ? -1 : 1;
    long[] times =
        pieces.stream().mapToLong(piece -> sign * piece.start()).sorted().distinct().toArray();
    long[] lengths = lengths(times);
    List<Piece> complete = new ArrayList<>(pieces.size());
    for (Piece piece : pieces) {
      long other = piece.start() + sign * lengths[Arrays.binarySearch(times, sign * piece.start())];
      complete.add(
          piece.end() > piece.start()
              ? piece
              : piece.during(Math.min(piece.start(), other), Math.max(piece.start(), other)));
    }
    return complete;
  }

  // A column that is empty in exactly every second row has twice the step of its table.
  private static List<Piece> withoutFillers(List<Piece> pieces) {
    List<Piece> sorted = Piece.byStart(pieces.stream());
    boolean alternates =
        sorted.size() >= 4 * RUN
            && sorted.stream().allMatch(piece -> piece.end() == piece.start())
            && IntStream.range(1, sorted.size())
                .allMatch(i -> sorted.get(i).hasValue() != sorted.get(i - 1).hasValue());
    return alternates ? pieces.stream().filter(Piece::hasValue).toList() : pieces;
  }

  private static long[] lengths(long[] times) {
    long[] lengths = new long[times.length];
    if (times.length < 2) {
      return lengths;
    }
    long[] distances =
        IntStream.range(1, times.length).mapToLong(i -> times[i] - times[i - 1]).toArray();
    long step = Arrays.stream(distances).sorted().toArray()[(distances.length - 1) / 2];
    for (int from = 0; from < distances.length; ) {
      int to = from;
      while (to < distances.length && distances[to] == distances[from]) {
        to++;
      }
      step = to - from >= RUN ? distances[from] : step;
      Arrays.fill(lengths, from, to, distances[from] <= SLACK * step ? distances[from] : step);
      from = to;
    }
    lengths[times.length - 1] = step;
    return lengths;
  }
}
