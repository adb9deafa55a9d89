package io.hushgrid.protocol.query;

import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.schemas.Bytes;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An ordering of the T periods and of coordinate T, which holds minus the total. Its greedy extreme
 * point takes as much as possible in the first coordinate, then in the second, and so on.
 */
public final class Ordering {
  private final int[] coordinates;

  /**
   * Takes a permutation of 0 to T.
   *
   * @throws Rejection if it is none
   */
  public Ordering(int[] coordinates) {
    this.coordinates = coordinates.clone();
    boolean[] seen = new boolean[coordinates.length];
    for (int coordinate : this.coordinates) {
      Rejection.require(
          coordinate >= 0 && coordinate < seen.length && !seen[coordinate],
          Reason.QUERY_OUT_OF_BOUNDS,
          "an ordering is not a permutation");
      seen[coordinate] = true;
    }
  }

  /** No more energy than is needed, as early as possible: what a device does with no plan. */
  public static Ordering earliest(int periods) {
    return new Ordering(
        IntStream.rangeClosed(0, periods)
            .map(position -> position == 0 ? periods : position - 1)
            .toArray());
  }

  /**
   * The ordering whose point costs least at these T prices. Coordinate T costs 0, and ties go to
   * the lower coordinate.
   */
  public static Ordering cheapestFirst(double[] prices) {
    return new Ordering(
        IntStream.rangeClosed(0, prices.length)
            .boxed()
            // Adding 0.0 turns -0.0, which would sort before 0.0, into 0.0.
            .sorted(Comparator.comparingDouble(t -> t == prices.length ? 0.0 : prices[t] + 0.0))
            .mapToInt(Integer::intValue)
            .toArray());
  }

  /** Packs orderings end to end, 16 bits to a coordinate. */
  public static Bytes pack(List<Ordering> orderings) {
    int length = orderings.stream().mapToInt(ordering -> ordering.coordinates.length).sum();
    ByteBuffer buffer = ByteBuffer.allocate(length * Short.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    for (Ordering ordering : orderings) {
      for (int coordinate : ordering.coordinates) {
        buffer.putShort((short) coordinate);
      }
    }
    return Bytes.adopt(buffer.array());
  }

  /**
   * How many orderings the bytes hold.
   *
   * @throws Rejection if it is not a whole number
   */
  public static int count(Bytes packed, int periods) {
    int each = (periods + 1) * Short.BYTES;
    Rejection.require(
        packed.length() % each == 0,
        Reason.QUERY_OUT_OF_BOUNDS,
        "orderings do not fit the horizon");
    return packed.length() / each;
  }

  /**
   * Unpacks orderings.
   *
   * @throws Rejection if any is not a permutation
   */
  public static List<Ordering> unpack(Bytes packed, int periods) {
    ByteBuffer buffer = packed.buffer();
    List<Ordering> orderings = new ArrayList<>();
    int[] coordinates = new int[periods + 1];
    for (int left = count(packed, periods); left > 0; left--) {
      for (int i = 0; i <= periods; i++) {
        coordinates[i] = buffer.getShort();
      }
      orderings.add(new Ordering(coordinates));
    }
    return orderings;
  }

  /** The number of periods, T. There is one more position. */
  public int periods() {
    return coordinates.length - 1;
  }

  /** The coordinate in a position from 0 to T. */
  public int at(int position) {
    return coordinates[position];
  }

  /** The direction that a device without a greedy follows instead: its own ordering is this one. */
  public Direction direction() {
    int[] positionOf = new int[coordinates.length];
    for (int position = 0; position < coordinates.length; position++) {
      positionOf[coordinates[position]] = position;
    }
    return new Direction(
        IntStream.range(0, periods())
            .map(t -> (positionOf[periods()] - positionOf[t]) << 21)
            .toArray());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Ordering that && Arrays.equals(coordinates, that.coordinates);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(coordinates);
  }

  @Override
  public String toString() {
    return Arrays.toString(coordinates);
  }
}
