package io.hushgrid.series.source;

import io.hushgrid.schemas.message.Horizon;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.Stream;

/** Keeps the pieces that touch the horizon, and enough on either side to tell the rows' step. */
final class NearbyPieces {
  private static final int NEIGHBOURS = 200;

  private final Horizon horizon;
  private final List<Piece> inside = new ArrayList<>();
  private final PriorityQueue<Piece> before =
      new PriorityQueue<>(Comparator.comparingLong(Piece::start));
  private final PriorityQueue<Piece> after =
      new PriorityQueue<>(Comparator.comparingLong(Piece::start).reversed());
  private long earliest = Long.MAX_VALUE;
  private long latest = Long.MIN_VALUE;

  NearbyPieces(Horizon horizon) {
    this.horizon = horizon;
  }

  void add(Piece piece) {
    if (piece.hasValue()) {
      earliest = Math.min(earliest, piece.start());
      latest = Math.max(latest, piece.start());
    }
    if (touches(piece)) {
      inside.add(piece);
      return;
    }
    PriorityQueue<Piece> side = piece.start() < horizon.start().toEpochMilli() ? before : after;
    side.add(piece);
    if (side.size() > NEIGHBOURS) {
      side.remove();
    }
  }

  boolean touches(Piece piece) {
    return Math.max(piece.start(), piece.end() - 1) >= horizon.start().toEpochMilli()
        && piece.start() < horizon.end().toEpochMilli();
  }

  List<Piece> pieces() {
    return Stream.of(before, inside, after).flatMap(Collection::stream).toList();
  }

  /** How to mend a gap, given what the whole file covers. */
  String gapMend() {
    if (earliest > latest) {
      return "there is no value at all, so check the file and what is chosen from it";
    }
    return "its first value is for "
        + horizon.format(Instant.ofEpochMilli(earliest))
        + " and its last for "
        + horizon.format(Instant.ofEpochMilli(latest))
        + ", so fill the gap or move the horizon";
  }
}
