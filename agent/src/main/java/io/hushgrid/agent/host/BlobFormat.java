package io.hushgrid.agent.host;

import io.hushgrid.schemas.Frame;
import io.hushgrid.schemas.KnownSchema;
import io.hushgrid.schemas.MalformedException;
import io.hushgrid.schemas.RecordCodec;
import java.util.Optional;

/**
 * One kind of blob in a vault: a {@link Frame} whose id is the version of its Avro schema.
 *
 * @param <T> The record that it holds.
 */
final class BlobFormat<T> {
  private static final int VERSION = 1;
  private final RecordCodec<T> codec;

  BlobFormat(String schema, Class<T> type) {
    codec =
        new RecordCodec<>(
            KnownSchema.load(BlobFormat.class, schema + ".v" + VERSION + ".avsc"), type);
  }

  void write(Vault vault, String name, T value) {
    vault.write(name, new Frame(VERSION, codec.encode(value)).toBytes());
  }

  /** A blob that cannot be read stops the host: to go on without its notes could reuse a mask. */
  Optional<T> read(Vault vault, String name) {
    try {
      return vault
          .read(name)
          .map(Frame::parse)
          .map(
              frame -> {
                if (frame.schemaId() != VERSION) {
                  throw new MalformedException(
                      "it has version " + frame.schemaId() + ", and this release reads " + VERSION);
                }
                return codec.decode(frame.body());
              });
    } catch (MalformedException e) {
      throw new IllegalStateException(
          "cannot read " + name + " in the agents' vault: " + e.getMessage(), e);
    }
  }
}
