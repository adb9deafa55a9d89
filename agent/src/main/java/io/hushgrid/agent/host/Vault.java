package io.hushgrid.agent.host;

import java.util.List;
import java.util.Optional;

/**
 * Named blobs that outlast the process, for one host alone. They hold run keys, devices and
 * schedules, unencrypted. Names are lower-case letters, digits and hyphens.
 */
public interface Vault {
  /** A copy of a blob, if there is one. */
  Optional<byte[]> read(String name);

  /** Replaces a blob whole or not at all, and returns once that is durable. */
  void write(String name, byte[] blob);

  /** Removes a blob, if there is one. */
  void erase(String name);

  /** The name of every blob, in order. */
  List<String> names();
}
