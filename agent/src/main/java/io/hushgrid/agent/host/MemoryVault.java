package io.hushgrid.agent.host;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** A vault for a process that outlives none of its keys, and for simulations. */
public final class MemoryVault implements Vault {
  private final Map<String, byte[]> blobs = new TreeMap<>();

  @Override
  public synchronized Optional<byte[]> read(String name) {
    return Optional.ofNullable(blobs.get(name)).map(byte[]::clone);
  }

  @Override
  public synchronized void write(String name, byte[] blob) {
    erase(name);
    blobs.put(name, blob.clone());
  }

  @Override
  public synchronized void erase(String name) {
    byte[] blob = blobs.remove(name);
    if (blob != null) {
      Arrays.fill(blob, (byte) 0);
    }
  }

  @Override
  public synchronized List<String> names() {
    return List.copyOf(blobs.keySet());
  }
}
