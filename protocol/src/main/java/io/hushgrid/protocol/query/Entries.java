package io.hushgrid.protocol.query;

import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.schemas.Bytes;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;

/** Vectors of integers modulo 2^64, packed little-endian, as shares and totals carry them. */
public final class Entries {
  private Entries() {}

  /** Packs a vector. */
  public static Bytes pack(long[] entries) {
    ByteBuffer buffer =
        ByteBuffer.allocate(entries.length * Long.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    buffer.asLongBuffer().put(entries);
    return Bytes.adopt(buffer.array());
  }

  /**
   * Unpacks a vector of a known length.
   *
   * @throws Rejection if it has another
   */
  public static long[] unpack(Bytes packed, int length) {
    LongBuffer view = view(packed, length);
    long[] entries = new long[length];
    view.get(entries);
    return entries;
  }

  /**
   * Adds a packed vector to a running sum.
   *
   * @throws Rejection if their lengths differ
   */
  public static void addTo(long[] sum, Bytes packed) {
    LongBuffer entries = view(packed, sum.length);
    for (int i = 0; i < sum.length; i++) {
      sum[i] += entries.get(i);
    }
  }

  /**
   * The sum of two packed vectors.
   *
   * @throws Rejection if their lengths differ
   */
  public static Bytes plus(Bytes one, Bytes other) {
    byte[] sum = one.toArray();
    LongBuffer into = ByteBuffer.wrap(sum).order(ByteOrder.LITTLE_ENDIAN).asLongBuffer();
    LongBuffer entries = view(other, into.capacity());
    for (int i = 0; i < into.capacity(); i++) {
      into.put(i, into.get(i) + entries.get(i));
    }
    return Bytes.adopt(sum);
  }

  private static LongBuffer view(Bytes packed, int length) {
    Rejection.require(
        packed.length() == (long) length * Long.BYTES,
        Reason.WRONG_LENGTH,
        "the vector does not fit its query");
    return packed.buffer().asLongBuffer();
  }
}
