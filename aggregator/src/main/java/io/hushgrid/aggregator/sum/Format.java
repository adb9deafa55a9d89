package io.hushgrid.aggregator.sum;

import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.schemas.MalformedException;
import io.hushgrid.schemas.StoredFormat;
import io.hushgrid.schemas.UnknownVersionException;
import org.jspecify.annotations.Nullable;

/**
 * A {@link StoredFormat} in which the aggregator keeps a value or passes it between its stages.
 *
 * @param <T> The value.
 */
public final class Format<T> {
  private final StoredFormat<T> stored;

  Format(Class<T> type, String name, int latestVersion) {
    stored = new StoredFormat<>(type, name, latestVersion, StoredFormat.Header.BYTE);
  }

  /** The value as bytes. */
  public byte[] write(T value) {
    return stored.write(value);
  }

  /**
   * The value in these bytes.
   *
   * @throws Rejection if they hold none
   * @throws UnknownVersionException if a later release wrote them. That stops the stage, so the
   *     record waits for an instance that can read it
   */
  public T read(byte @Nullable [] bytes) {
    if (bytes == null) {
      throw new Rejection(Reason.UNDECODABLE, "the record has no value");
    }
    try {
      return stored.read(bytes);
    } catch (MalformedException e) {
      throw new Rejection(Reason.UNDECODABLE, String.valueOf(e.getMessage()));
    }
  }
}
