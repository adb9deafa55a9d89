package io.hushgrid.agent.rolling;

import static java.util.Objects.requireNonNull;

import io.hushgrid.agent.host.Vault;
import io.hushgrid.schemas.Frame;
import io.hushgrid.schemas.KnownSchema;
import io.hushgrid.schemas.MalformedException;
import io.hushgrid.schemas.RecordCodec;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * Every agent's tracks, in a fixed number of blobs so that adopting a plan takes a bounded number
 * of writes.
 */
final class TrackShelves {
  private static final int VERSION = 1;
  private static final int SHELVES = 64;
  private static final RecordCodec<Shelf> CODEC =
      new RecordCodec<>(
          KnownSchema.load(TrackShelves.class, "tracks.v" + VERSION + ".avsc"), Shelf.class);

  record Entry(String agentId, List<Track> tracks) {}

  record Shelf(List<Entry> agents) {}

  private final Vault vault;
  private final Map<String, Map<String, List<Track>>> loaded = new HashMap<>();

  TrackShelves(Vault vault) {
    this.vault = vault;
  }

  List<Track> of(String agentId) {
    return shelf(shelfOf(agentId)).getOrDefault(agentId, List.of());
  }

  /** Memory changes only once the vault has. */
  void put(Map<String, List<Track>> byAgent) {
    byAgent.keySet().stream()
        .filter(agent -> !of(agent).equals(byAgent.get(agent)))
        .collect(Collectors.groupingBy(TrackShelves::shelfOf))
        .forEach(
            (name, agents) -> {
              Map<String, List<Track>> shelf = new TreeMap<>(shelf(name));
              agents.forEach(agent -> shelf.put(agent, requireNonNull(byAgent.get(agent))));
              shelf.values().removeIf(List::isEmpty);
              List<Entry> entries =
                  shelf.entrySet().stream()
                      .map(entry -> new Entry(entry.getKey(), entry.getValue()))
                      .toList();
              vault.write(name, new Frame(VERSION, CODEC.encode(new Shelf(entries))).toBytes());
              loaded.put(name, shelf);
            });
  }

  private Map<String, List<Track>> shelf(String name) {
    return loaded.computeIfAbsent(name, this::read);
  }

  private Map<String, List<Track>> read(String name) {
    try {
      return vault.read(name).map(Frame::parse).map(TrackShelves::decode).orElse(Map.of());
    } catch (MalformedException e) {
      throw new IllegalStateException(
          "cannot read " + name + " in the agents' vault: " + e.getMessage(), e);
    }
  }

  private static Map<String, List<Track>> decode(Frame frame) {
    if (frame.schemaId() != VERSION) {
      throw new MalformedException(
          "it has version " + frame.schemaId() + ", and this release reads " + VERSION);
    }
    return CODEC.decode(frame.body()).agents().stream()
        .collect(Collectors.toMap(Entry::agentId, Entry::tracks));
  }

  private static String shelfOf(String agentId) {
    return "tracks-" + Math.floorMod(agentId.hashCode(), SHELVES);
  }
}
