package io.hushgrid.aggregator.sum;

import java.util.List;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A store that lasts as long as its process. */
public final class MemoryStore implements StageStore {
  private final TreeMap<String, byte[]> values = new TreeMap<>();

  @Override
  public byte @Nullable [] get(String key) {
    return values.get(key);
  }

  @Override
  public void put(String key, byte[] value) {
    values.put(key, value);
  }

  @Override
  public void delete(String key) {
    values.remove(key);
  }

  @Override
  public List<String> keys(String prefix) {
    return values.tailMap(prefix).keySet().stream()
        .takeWhile(key -> key.startsWith(prefix))
        .toList();
  }
}
