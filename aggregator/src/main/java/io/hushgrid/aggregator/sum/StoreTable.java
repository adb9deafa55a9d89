package io.hushgrid.aggregator.sum;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The values of one type that a store holds under one prefix. */
final class StoreTable<T> {
  private final StageStore store;
  private final String prefix;
  private final Format<T> format;

  StoreTable(StageStore store, String name, Format<T> format) {
    this.store = store;
    this.prefix = name + "/";
    this.format = format;
  }

  /** What the keys of one run's rows start with, and those of no other run, whatever its id. */
  static String scope(String runId) {
    return runId.length() + ":" + runId + "/";
  }

  @Nullable T get(String key) {
    byte[] value = store.get(prefix + key);
    return value == null ? null : format.read(value);
  }

  void put(String key, T value) {
    store.put(prefix + key, format.write(value));
  }

  void delete(String key) {
    store.delete(prefix + key);
  }

  List<String> keys(String start) {
    return store.keys(prefix + start).stream().map(key -> key.substring(prefix.length())).toList();
  }

  void deleteAll(String start) {
    keys(start).forEach(this::delete);
  }

  /** Deletes the rows that pass a test, and returns their keys. */
  List<String> deleteIf(Predicate<T> test) {
    List<String> keys =
        keys("").stream().filter(key -> test.test(requireNonNull(get(key)))).toList();
    keys.forEach(this::delete);
    return keys;
  }
}
