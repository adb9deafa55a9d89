package io.hushgrid.agent.service;

import io.hushgrid.agent.fleet.FleetIds;
import io.hushgrid.agent.service.store.HostDatabase;
import io.hushgrid.agent.service.store.IdMarks;
import io.hushgrid.agent.service.store.PooledHouseholds;
import io.hushgrid.agent.service.store.PooledHouseholds.Entry;
import io.hushgrid.protocol.identity.Credentials;
import io.hushgrid.schemas.message.Ceilings;
import io.hushgrid.schemas.message.Horizon;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jboss.logging.Logger;

/**
 * Brings into the pools the single agents that have moved, and the households of the fleet file.
 * One thread at a time calls it.
 */
@Singleton
class PoolIntake {
  private static final Logger LOG = Logger.getLogger(PoolIntake.class);

  /** A file that is still being written may lack households, whose tracks must not go with them. */
  private static final Duration SETTLED = Duration.ofSeconds(10);

  private final HostedAgents hosted;
  private final PooledHouseholds households;
  private final IdMarks moved;
  private final IdMarks removed;
  private final AgentChanges changes;
  private final HostWrites writes;
  private final PoolWatch watch;
  private final Optional<WatchedFleet> fleet;
  private final InstantSource clock;
  private Optional<FileStamp> followed = Optional.empty();
  private Optional<Instant> unsettledSince = Optional.empty();
  private Set<String> leftOut = Set.of();

  PoolIntake(
      HostedAgents hosted,
      PooledHouseholds households,
      HostDatabase database,
      AgentChanges changes,
      HostWrites writes,
      PoolWatch watch,
      DeviceStore devices,
      InstantSource clock) {
    this.hosted = hosted;
    this.households = households;
    this.changes = changes;
    this.writes = writes;
    this.watch = watch;
    this.clock = clock;
    fleet = devices.fleet();
    moved = IdMarks.moved(database);
    removed = IdMarks.removed(database);
  }

  /**
   * Takes new keys. What moved agents had in the vault is erased only once its copy is durable, and
   * again after a crash.
   */
  void takeKeys(
      Map<String, Credentials> singles,
      Map<String, Credentials> pools,
      Map<String, String> poolsById) {
    int count =
        writes.get(
            () -> {
              Map<String, String> fresh = new TreeMap<>(poolsById);
              fresh.keySet().removeIf(moved::has);
              changes.moveIn(fresh);
              fresh.keySet().forEach(moved::add);
              // With a new key of its own, an id can move once more.
              singles.keySet().forEach(moved::remove);
              return fresh.size();
            });
    hosted.take(singles, pools);
    changes.eraseFromVault(poolsById.keySet());
    followed = Optional.empty();
    if (count > 0) {
      LOG.infof(
          "Single agents have become households of a pool: %d or more",
          PoolWatch.roundedDown(count));
    }
  }

  /** Has the fleet file followed again if it named households that found no room. */
  void runAnnounced() {
    if (!leftOut.isEmpty()) {
      followed = Optional.empty();
    }
  }

  /**
   * Follows the fleet file if it has changed. While it cannot be read, the pools stay as they are.
   */
  void followFleet(Horizon present) {
    if (fleet.isEmpty() || hosted.pools().isEmpty()) {
      return;
    }
    Optional<FileStamp> stamp = fleet.get().stamp();
    Instant now = clock.instant();
    boolean changed = !stamp.equals(followed);
    if (!changed && unsettledSince.filter(since -> !since.plus(SETTLED).isAfter(now)).isEmpty()) {
      return;
    }
    Optional<Map<String, FleetIds.Placing>> named = fleet.get().placings(present);
    named.ifPresent(this::add);
    List<String> dropped =
        named.stream()
            .flatMap(all -> households.listed().stream().filter(id -> !all.containsKey(id)))
            .toList();
    if (!changed && named.isPresent() && fleet.get().stamp().equals(stamp)) {
      int gone = writes.inBatches(dropped, id -> id, batch -> batch.forEach(this::drop));
      writes.run(() -> removed.retain(named.get().keySet()));
      fleet.get().settle(stamp);
      if (gone > 0) {
        LOG.warnf(
            "The fleet file no longer names %d or more households. Those with no posted devices are erased, and plans leave them no room",
            gone);
      }
    }
    unsettledSince = changed && named.isPresent() ? Optional.of(now) : Optional.empty();
    followed = stamp;
  }

  private void add(Map<String, FleetIds.Placing> named) {
    Set<String> full = new HashSet<>();
    List<Map.Entry<String, FleetIds.Placing>> entries =
        named.entrySet().stream()
            .filter(one -> !hosted.singles().containsKey(one.getKey()))
            .toList();
    writes.inBatches(
        entries,
        Map.Entry::getKey,
        batch -> batch.forEach(one -> add(one.getKey(), one.getValue(), full)));
    leftOut = full;
    watch.fleetLeavesOut(full);
  }

  private void add(String id, FleetIds.Placing placing, Set<String> full) {
    Optional<Entry> known = households.find(id);
    if (known.isEmpty() && removed.has(id)) {
      return;
    }
    Optional<String> pool = known.map(Entry::pool);
    Optional<String> wanted =
        placing.pool().isEmpty() || isPosted(id)
            ? pool.or(() -> onlyPoolAt(placing.node()))
            : Optional.of(placing.pool());
    if (!wanted.equals(pool)) {
      String name = wanted.orElseThrow();
      if (households.sizeOf(name).households()
          < hosted.ceilingsOf(name).map(Ceilings::agents).orElse(0)) {
        pool = wanted;
      } else {
        full.add(name);
      }
    }
    pool.map(name -> new Entry(name, true, known.map(Entry::postedKw).orElse(0.0)))
        .filter(entry -> !known.equals(Optional.of(entry)))
        .ifPresent(entry -> households.put(id, entry));
  }

  private Optional<String> onlyPoolAt(String node) {
    return hosted.pools().entrySet().stream()
        .filter(
            pool ->
                hosted.pools().size() == 1
                    && (node.isEmpty() || node.equals(pool.getValue().certificate().node())))
        .map(Map.Entry::getKey)
        .findAny();
  }

  /** What has been posted stands in for the file, and so outlasts its entry. */
  private boolean isPosted(String id) {
    return households.read(DeviceStore.KIND, id).isPresent();
  }

  private void drop(String id) {
    households
        .find(id)
        .ifPresent(
            entry -> {
              households.put(id, new Entry(entry.pool(), false, entry.postedKw()));
              if (!isPosted(id)) {
                changes.remove(id);
              }
            });
  }
}
