package io.hushgrid.protocol.query;

import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.schemas.Bytes;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A direction to maximise along, with one entry per period in [-1, 1]. Entries are multiples of
 * 2^-30, so everyone reads the same.
 */
public final class Direction {
  private static final int ONE = 1 << 30;

  private final int[] units;

  Direction(int[] units) {
    for (int entry : units) {
      Rejection.require(
          entry >= -ONE && entry <= ONE,
          Reason.QUERY_OUT_OF_BOUNDS,
          "a direction has an entry beyond 1");
    }
    this.units = units;
  }

  /** The nearest direction to a vector, scaled so that its largest entry is 1 in size. */
  public static Direction along(double[] vector) {
    double largest = Arrays.stream(vector).map(Math::abs).max().orElse(0);
    return new Direction(
        Arrays.stream(vector)
            .mapToInt(entry -> largest == 0 ? 0 : (int) Math.round(entry / largest * ONE))
            .toArray());
  }

  /** Packs directions end to end, 32 bits to an entry. */
  public static Bytes pack(List<Direction> directions) {
    int length = directions.stream().mapToInt(Direction::periods).sum();
    ByteBuffer buffer = ByteBuffer.allocate(length * Integer.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    for (Direction direction : directions) {
      for (int entry : direction.units) {
        buffer.putInt(entry);
      }
    }
    return Bytes.adopt(buffer.array());
  }

  /**
   * How many directions the bytes hold.
   *
   * @throws Rejection if it is not a whole number
   */
  public static int count(Bytes packed, int periods) {
    int each = periods * Integer.BYTES;
    Rejection.require(
        packed.length() % each == 0,
        Reason.QUERY_OUT_OF_BOUNDS,
        "directions do not fit the horizon");
    return packed.length() / each;
  }

  /**
   * Unpacks directions.
   *
   * @throws Rejection if any is out of bounds
   */
  public static List<Direction> unpack(Bytes packed, int periods) {
    ByteBuffer buffer = packed.buffer();
    List<Direction> directions = new ArrayList<>();
    for (int left = count(packed, periods); left > 0; left--) {
      int[] units = new int[periods];
      for (int t = 0; t < periods; t++) {
        units[t] = buffer.getInt();
      }
      directions.add(new Direction(units));
    }
    return directions;
  }

  /** The number of periods, T. */
  public int periods() {
    return units.length;
  }

  /** The entries. */
  public double[] toArray() {
    return Arrays.stream(units).mapToDouble(entry -> (double) entry / ONE).toArray();
  }

  /** The ordering whose greedy extreme point is farthest along this direction. */
  public Ordering ordering() {
    return Ordering.cheapestFirst(Arrays.stream(units).mapToDouble(entry -> -entry).toArray());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Direction that && Arrays.equals(units, that.units);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(units);
  }
}
