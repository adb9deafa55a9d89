package io.hushgrid.agent.flex;

import io.hushgrid.protocol.query.Direction;
import io.hushgrid.protocol.query.Ordering;
import java.util.Arrays;

/** One ordering or direction, laid out once for all the devices that will follow it. */
public final class Probe {
  private static final int DIRECTION_BITS = 30;
  private static final long FRACTION = (1L << DIRECTION_BITS) - 1;

  /** The coordinate in each position of the ordering. */
  final int[] coordinateAt;

  /** The position of each coordinate. */
  final int[] positionOf;

  final double[] direction;

  /** How many 64-bit words hold one bit for each position. */
  final int words;

  private final long[] positionsBefore;
  private final long[] directionUnits;

  Probe(Ordering ordering) {
    this(ordering, ordering.direction());
  }

  Probe(Direction direction) {
    this(direction.ordering(), direction);
  }

  private Probe(Ordering ordering, Direction along) {
    int periods = ordering.periods();
    coordinateAt = new int[periods + 1];
    positionOf = new int[periods + 1];
    for (int position = 0; position <= periods; position++) {
      coordinateAt[position] = ordering.at(position);
      positionOf[ordering.at(position)] = position;
    }
    direction = along.toArray();
    directionUnits =
        Arrays.stream(direction)
            .mapToLong(entry -> (long) Math.scalb(entry, DIRECTION_BITS))
            .toArray();
    words = periods / Long.SIZE + 1;
    positionsBefore = new long[(periods + 1) * words];
    for (int t = 0; t < periods; t++) {
      System.arraycopy(positionsBefore, t * words, positionsBefore, (t + 1) * words, words);
      positionsBefore[(t + 1) * words + positionOf[t] / Long.SIZE] |= 1L << positionOf[t];
    }
  }

  /** The position of coordinate T. Periods before it take all they may, the rest what they must. */
  int turningPosition() {
    return positionOf[direction.length];
  }

  /** One word of the positions that a window of periods holds, so that it needs no sorting. */
  long positionsOf(int from, int to, int word) {
    return positionsBefore[to * words + word] ^ positionsBefore[from * words + word];
  }

  /** The direction times a window of a point, exactly, then rounded up. */
  long valueOf(long[] point, int from, int to) {
    long whole = 0;
    long fraction = 0;
    for (int t = from; t < to; t++) {
      // Split, because the whole product needs 85 bits.
      long low = directionUnits[t] * (point[t] & FRACTION);
      whole += directionUnits[t] * (point[t] >> DIRECTION_BITS) + (low >> DIRECTION_BITS);
      fraction += low & FRACTION;
    }
    return whole + ((fraction + FRACTION) >> DIRECTION_BITS);
  }
}
