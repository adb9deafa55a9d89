package io.hushgrid.aggregator.streams;

import io.hushgrid.aggregator.sum.StageStore;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** A stage's state in a store of Kafka Streams. */
record StreamsStore(KeyValueStore<String, byte[]> store) implements StageStore {
  @Override
  public byte @Nullable [] get(String key) {
    return store.get(key);
  }

  @Override
  public void put(String key, byte[] value) {
    store.put(key, value);
  }

  @Override
  public void delete(String key) {
    store.delete(key);
  }

  @Override
  public List<String> keys(String prefix) {
    List<String> keys = new ArrayList<>();
    try (KeyValueIterator<String, byte[]> rows = store.prefixScan(prefix, new StringSerializer())) {
      rows.forEachRemaining(row -> keys.add(row.key));
    }
    return keys;
  }
}
