package io.hushgrid.agent.host;

import io.hushgrid.schemas.MalformedException;
import io.hushgrid.schemas.StoredFormat;
import io.hushgrid.schemas.UnknownVersionException;
import java.util.Optional;

/**
 * The {@link StoredFormat} of one kind of blob in a vault.
 *
 * @param <T> The record that it holds.
 */
public final class BlobFormat<T> {
  private final String name;
  private final StoredFormat<T> stored;

  /** A format with the versions from 1 to {@code latestVersion}. */
  public BlobFormat(Class<T> type, String name, int latestVersion) {
    this.name = name;
    stored = new StoredFormat<>(type, name, latestVersion, StoredFormat.Header.FRAME);
  }

  /** The name of its schemas. */
  public String name() {
    return name;
  }

  /** A value as it is stored. */
  public byte[] toBytes(T value) {
    return stored.write(value);
  }

  /** A stored value, which a failure calls by a name. */
  public T fromBytes(byte[] bytes, String what) {
    try {
      return stored.read(bytes);
    } catch (MalformedException | UnknownVersionException e) {
      throw new IllegalStateException("cannot read " + what + ": " + e.getMessage(), e);
    }
  }

  /** Replaces a blob durably. */
  public void write(Vault vault, String blob, T value) {
    vault.write(blob, toBytes(value));
  }

  /** A blob that cannot be read stops the host: to go on without its notes could reuse a mask. */
  public Optional<T> read(Vault vault, String blob) {
    return vault.read(blob).map(bytes -> fromBytes(bytes, blob + " in the agents' vault"));
  }
}
