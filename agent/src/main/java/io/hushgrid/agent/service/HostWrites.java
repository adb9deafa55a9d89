package io.hushgrid.agent.service;

import io.hushgrid.agent.rolling.AgentShelf;
import io.hushgrid.agent.rolling.CarriedDevices;
import io.hushgrid.agent.service.store.HostDatabase;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Makes changes one at a time. Each takes the lock of the carried devices and then the database's,
 * as their readers do.
 */
@Singleton
class HostWrites {
  /**
   * The most households in one transaction, which bounds its memory and how long a request waits
   * for it.
   */
  static final int BATCH = 1000;

  private final CarriedDevices carried;
  private final HostDatabase database;
  private final HostedAgents hosted;

  HostWrites(CarriedDevices carried, HostDatabase database, HostedAgents hosted) {
    this.carried = carried;
    this.database = database;
    this.hosted = hosted;
  }

  <T> T get(Supplier<T> change) {
    return carried.exclusively(() -> database.transaction(change));
  }

  void run(Runnable change) {
    get(
        () -> {
          change.run();
          return true;
        });
  }

  /**
   * Changes many agents: the pooled in batches, and then the single ones together, since they share
   * their blobs.
   *
   * @return their number for logs and metrics, in which the pooled are rounded down to ten
   */
  <T> int inBatches(List<T> items, Function<T, String> idOf, Consumer<List<T>> change) {
    List<T> single = new ArrayList<>();
    for (int first = 0; first < items.size(); first += BATCH) {
      List<T> pooled = new ArrayList<>();
      // Requests get their turn during this.
      for (T item : items.subList(first, Math.min(items.size(), first + BATCH))) {
        (hosted.placeOf(idOf.apply(item)) == AgentShelf.Place.VAULT ? single : pooled).add(item);
      }
      run(() -> change.accept(pooled));
    }
    run(() -> change.accept(single));
    return single.size() + PoolWatch.roundedDown(items.size() - single.size());
  }
}
