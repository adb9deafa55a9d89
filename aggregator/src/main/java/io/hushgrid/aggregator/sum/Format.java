package io.hushgrid.aggregator.sum;

import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.KnownSchema;
import io.hushgrid.schemas.MalformedException;
import io.hushgrid.schemas.RecordCodec;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * How the aggregator stores a value and passes it between its stages: a version byte, then Avro.
 *
 * @param <T> The value.
 */
public final class Format<T> {
  private static final byte VERSION = 1;

  private final RecordCodec<T> codec;

  Format(Class<T> type, String name) {
    codec = new RecordCodec<>(KnownSchema.load(type, name + ".v" + VERSION + ".avsc"), type);
  }

  /** The value as bytes. */
  public byte[] write(T value) {
    Bytes body = codec.encode(value);
    return ByteBuffer.allocate(1 + body.length()).put(VERSION).put(body.buffer()).array();
  }

  /**
   * The value in these bytes.
   *
   * @throws Rejection if they hold none
   */
  public T read(byte @Nullable [] bytes) {
    if (bytes == null || bytes.length == 0 || bytes[0] != VERSION) {
      throw new Rejection(Reason.UNDECODABLE, "not an aggregator's record of version " + VERSION);
    }
    try {
      return codec.decode(Bytes.adopt(Arrays.copyOfRange(bytes, 1, bytes.length)));
    } catch (MalformedException e) {
      throw new Rejection(Reason.UNDECODABLE, String.valueOf(e.getMessage()));
    }
  }
}
