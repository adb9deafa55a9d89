package io.hushgrid.schemas;

import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * A value in Confluent's wire format: a zero byte, a big-endian 32-bit schema id, the Avro body.
 *
 * @param schemaId The id of the schema that the body was written with.
 * @param body The value in Avro's binary encoding.
 */
public record Frame(int schemaId, Bytes body) {
  private static final int HEADER_BYTES = 5;

  /**
   * Splits a Kafka record's value.
   *
   * @throws MalformedException if it is not in the wire format
   */
  public static Frame parse(byte[] value) {
    if (value.length < HEADER_BYTES || value[0] != 0) {
      throw new MalformedException("not in Confluent's wire format");
    }
    return new Frame(
        ByteBuffer.wrap(value).getInt(1),
        Bytes.adopt(Arrays.copyOfRange(value, HEADER_BYTES, value.length)));
  }

  /** The value of a Kafka record. */
  public byte[] toBytes() {
    return ByteBuffer.allocate(HEADER_BYTES + body.length())
        .put((byte) 0)
        .putInt(schemaId)
        .put(body.shared())
        .array();
  }
}
