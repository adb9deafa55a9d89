package io.hushgrid.agent.rolling;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toMap;

import io.hushgrid.agent.host.BlobFormat;
import io.hushgrid.agent.host.Vault;
import java.lang.ref.SoftReference;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * A list for each agent. Those of single agents are in a fixed number of blobs, so that adopting a
 * plan takes a bounded number of writes. A pool's household has a blob of the same format to
 * itself, on the shelf. One thread at a time may use it.
 *
 * @param <B> The record that a blob holds.
 * @param <T> An item of an agent's list.
 */
public final class StoredByAgent<B, T> {
  static final BlobFormat<Tracks> TRACKS = new BlobFormat<>(Tracks.class, "tracks", 3);
  static final BlobFormat<Schedules> SCHEDULES = new BlobFormat<>(Schedules.class, "schedules", 1);

  record AgentTracks(String agentId, List<Track> tracks) {}

  record Tracks(List<AgentTracks> agents) {}

  record Schedules(List<StandingSchedule> schedules) {}

  private final Vault vault;
  private final AgentShelf shelf;
  private final BlobFormat<B> format;
  private final int blobs;
  private final Function<B, Map<String, List<T>>> unpack;
  private final Function<Map<String, List<T>>, B> pack;

  /** Decoding a blob for each of its agents would take quadratic time. */
  private final Map<String, SoftReference<Map<String, List<T>>>> decoded = new HashMap<>();

  /** Lists in some number of blobs, each of which holds what {@code pack} makes of them. */
  public StoredByAgent(
      Vault vault,
      AgentShelf shelf,
      BlobFormat<B> format,
      int blobs,
      Function<B, Map<String, List<T>>> unpack,
      Function<Map<String, List<T>>, B> pack) {
    this.vault = vault;
    this.shelf = shelf;
    this.format = format;
    this.blobs = blobs;
    this.unpack = unpack;
    this.pack = pack;
  }

  static StoredByAgent<Tracks, Track> tracksIn(Vault vault, AgentShelf shelf) {
    return new StoredByAgent<>(
        vault,
        shelf,
        TRACKS,
        64,
        blob -> blob.agents.stream().collect(toMap(AgentTracks::agentId, AgentTracks::tracks)),
        lists ->
            new Tracks(
                lists.entrySet().stream()
                    .map(own -> new AgentTracks(own.getKey(), own.getValue()))
                    .toList()));
  }

  /** Each list is that of a {@link Timetable}. */
  static StoredByAgent<Schedules, StandingSchedule> schedulesIn(Vault vault, AgentShelf shelf) {
    return new StoredByAgent<>(
        vault,
        shelf,
        SCHEDULES,
        32,
        blob -> blob.schedules.stream().collect(groupingBy(one -> one.schedule().agentId())),
        lists -> new Schedules(lists.values().stream().flatMap(List::stream).toList()));
  }

  /** An agent's list; empty if it has none. */
  public List<T> of(String agentId) {
    if (shelf.placeOf(agentId) != AgentShelf.Place.SHELF) {
      return inVault(agentId);
    }
    return shelf
        .read(format.name(), agentId)
        .map(bytes -> format.fromBytes(bytes, "a household's " + format.name()))
        .map(blob -> unpack.apply(blob).getOrDefault(agentId, List.of()))
        .orElse(List.of());
  }

  private List<T> inVault(String agentId) {
    return contents(blobOf(agentId)).getOrDefault(agentId, List.of());
  }

  /** Replaces the lists of some agents, and passes over those that have left the host. */
  public void put(Map<String, List<T>> byAgent) {
    Map<String, List<T>> single = new HashMap<>();
    Map<String, byte[]> pooled = new TreeMap<>();
    byAgent.forEach(
        (agentId, list) -> {
          AgentShelf.Place place = shelf.placeOf(agentId);
          if (place == AgentShelf.Place.SHELF) {
            pooled.put(agentId, alone(agentId, list));
          } else if (place == AgentShelf.Place.VAULT) {
            single.put(agentId, list);
          }
        });
    shelf.write(format.name(), pooled);
    putInVault(single);
  }

  private byte[] alone(String agentId, List<T> list) {
    return list.isEmpty() ? new byte[0] : format.toBytes(pack.apply(Map.of(agentId, list)));
  }

  /** Copies to the shelf what the vault has of some agents. */
  public void shelve(Collection<String> agentIds) {
    shelf.write(
        format.name(), agentIds.stream().collect(toMap(id -> id, id -> alone(id, inVault(id)))));
  }

  /** Erases what the vault has of some agents. */
  public void eraseFromVault(Collection<String> agentIds) {
    putInVault(agentIds.stream().collect(toMap(id -> id, id -> List.of())));
  }

  /** Memory changes only once the vault has. */
  private void putInVault(Map<String, List<T>> byAgent) {
    Map<String, Map<String, List<T>>> changes = new TreeMap<>();
    byAgent.forEach(
        (agentId, list) -> {
          if (!inVault(agentId).equals(list)) {
            changes.computeIfAbsent(blobOf(agentId), unused -> new HashMap<>()).put(agentId, list);
          }
        });
    changes.forEach(
        (name, changed) -> {
          Map<String, List<T>> next = new TreeMap<>(contents(name));
          next.putAll(changed);
          next.values().removeIf(List::isEmpty);
          format.write(vault, name, pack.apply(next));
          decoded.put(name, new SoftReference<>(next));
        });
  }

  private Map<String, List<T>> contents(String name) {
    Map<String, List<T>> lists = decoded.containsKey(name) ? decoded.get(name).get() : null;
    if (lists == null) {
      lists = format.read(vault, name).map(unpack).orElse(Map.of());
      decoded.put(name, new SoftReference<>(lists));
    }
    return lists;
  }

  /** The language fixes a string's hash code, so an agent's blob never changes. */
  private String blobOf(String agentId) {
    return blobs == 1
        ? format.name()
        : format.name() + "-" + Math.floorMod(agentId.hashCode(), blobs);
  }
}
