package io.hushgrid.aggregator.sum;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The state of one stage. Kafka Streams keeps it in a store with a changelog. */
public interface StageStore {
  /** The value under a key, or null. */
  byte @Nullable [] get(String key);

  /** Sets a key's value. */
  void put(String key, byte[] value);

  /** Forgets a key. */
  void delete(String key);

  /** A snapshot of the keys that start with a prefix, ascending. */
  List<String> keys(String prefix);
}
