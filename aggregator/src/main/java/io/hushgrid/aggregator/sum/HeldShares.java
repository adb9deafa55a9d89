package io.hushgrid.aggregator.sum;

import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Shares that wait for their query, with a count of the bytes that they take. */
final class HeldShares {
  private final StageStore store;
  private final StoreTable<SignedShare> shares;
  private final String name;

  HeldShares(StageStore store, String name) {
    this.store = store;
    this.shares = new StoreTable<>(store, name, SignedShare.FORMAT);
    this.name = name;
  }

  long bytes() {
    return counter("bytes");
  }

  @Nullable SignedShare get(String key) {
    return shares.get(key);
  }

  void add(String key, SignedShare share) {
    shares.put(key, share);
    setCounter("bytes", bytes() + share.bytes());
  }

  Optional<SignedShare> remove(String key) {
    SignedShare share = shares.get(key);
    if (share != null) {
      shares.delete(key);
      setCounter("bytes", bytes() - share.bytes());
    }
    return Optional.ofNullable(share);
  }

  /** Removes and hands over, one at a time, the shares that pass a test. */
  void release(String keyStart, Predicate<SignedShare> test, Consumer<SignedShare> to) {
    if (bytes() == 0) {
      return;
    }
    for (String key : shares.keys(keyStart)) {
      SignedShare share = shares.get(key);
      if (share != null && test.test(share)) {
        remove(key).ifPresent(to);
      }
    }
  }

  long counter(String counter) {
    byte[] value = store.get(name + "#" + counter);
    return value == null ? 0 : ByteBuffer.wrap(value).getLong();
  }

  void setCounter(String counter, long value) {
    if (value == 0) {
      store.delete(name + "#" + counter);
    } else {
      store.put(name + "#" + counter, ByteBuffer.allocate(Long.BYTES).putLong(value).array());
    }
  }
}
