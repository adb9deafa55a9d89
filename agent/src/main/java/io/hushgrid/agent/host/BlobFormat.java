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
  private final StoredFormat<T> stored;

  /** A format with the versions from 1 to {@code latestVersion}. */
  public BlobFormat(Class<T> type, String name, int latestVersion) {
    stored = new StoredFormat<>(type, name, latestVersion, StoredFormat.Header.FRAME);
  }

  /** Replaces a blob durably. */
  public void write(Vault vault, String name, T value) {
    vault.write(name, stored.write(value));
  }

  /** A blob that cannot be read stops the host: to go on without its notes could reuse a mask. */
  public Optional<T> read(Vault vault, String name) {
    try {
      return vault.read(name).map(stored::read);
    } catch (MalformedException | UnknownVersionException e) {
      throw new IllegalStateException(
          "cannot read " + name + " in the agents' vault: " + e.getMessage(), e);
    }
  }
}
