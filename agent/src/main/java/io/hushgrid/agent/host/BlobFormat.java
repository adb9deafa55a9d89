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

  /** Replaces a blob durably. */
  public void write(Vault vault, String blob, T value) {
    vault.write(blob, stored.write(value));
  }

  /** A blob that cannot be read stops the host: to go on without its notes could reuse a mask. */
  public Optional<T> read(Vault vault, String blob) {
    try {
      return vault.read(blob).map(stored::read);
    } catch (MalformedException | UnknownVersionException e) {
      throw new IllegalStateException(
          "cannot read " + blob + " in the agents' vault: " + e.getMessage(), e);
    }
  }
}
