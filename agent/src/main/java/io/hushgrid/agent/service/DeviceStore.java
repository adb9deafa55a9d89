package io.hushgrid.agent.service;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.fleet.PostedDevices;
import io.hushgrid.agent.host.DeviceSource;
import io.hushgrid.agent.host.Vault;
import io.hushgrid.agent.rolling.AgentShelf;
import io.hushgrid.protocol.crypto.Hash;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.BadInputException;
import io.hushgrid.series.Wording;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** Each agent's devices: the document last posted for it, or else its entry in the fleet file. */
final class DeviceStore implements DeviceSource {
  private static final byte[] HEADER = "hushgrid devices 1\n".getBytes(StandardCharsets.US_ASCII);

  static final String KIND = "devices";

  private final Vault posted;
  private final AgentShelf shelf;
  private final Optional<WatchedFleet> fleet;
  private final Consumer<String> log;

  DeviceStore(Vault posted, AgentShelf shelf, Optional<WatchedFleet> fleet, Consumer<String> log) {
    this.log = log;
    this.posted = posted;
    this.shelf = shelf;
    this.fleet = fleet;
  }

  @Override
  public List<Device> devicesOf(String agentId, Horizon horizon) {
    return devicesOf(agentId, horizon, log);
  }

  @Override
  public List<String> agentsOf(String pool) {
    return shelf.agentsOf(pool);
  }

  @Override
  public Optional<String> poolOf(String agentId) {
    return shelf.poolOf(agentId);
  }

  private List<Device> devicesOf(String agentId, Horizon horizon, Consumer<String> misfits) {
    Consumer<String> named =
        misfit -> misfits.accept("agent " + Wording.plain(agentId) + ", " + misfit);
    return document(agentId)
        .map(document -> new PostedDevices(agentId, document).over(horizon, named).devices())
        .or(
            () ->
                fleet.map(
                    file ->
                        isPooled(agentId)
                            ? file.pooledDevicesOf(agentId, horizon, misfits)
                            : file.devicesOf(agentId, horizon, misfits)))
        .orElse(List.of());
  }

  /** What is likely to be a mistake in an agent's devices. */
  List<String> doubtsOf(String agentId, Horizon horizon) {
    List<String> doubts = new ArrayList<>();
    List<Device> devices = devicesOf(agentId, horizon, doubts::add);
    doubts.addAll(new Household(agentId, devices).doubts());
    return doubts;
  }

  /** Where an agent's devices come from: {@code api}, {@code file} or {@code none}. */
  String sourceOf(String agentId) {
    if (document(agentId).isPresent()) {
      return "api";
    }
    return fleet.isPresent() ? "file" : "none";
  }

  /** The document that was posted for an agent, as it came. */
  Optional<byte[]> document(String agentId) {
    Optional<byte[]> blob =
        isPooled(agentId) ? shelf.read(KIND, agentId) : posted.read(nameOf(agentId));
    return blob.map(DeviceStore::withoutHeader);
  }

  /** Stores a document that has been checked. It counts from the next run. */
  void put(String agentId, byte[] document) {
    byte[] blob =
        ByteBuffer.allocate(HEADER.length + document.length).put(HEADER).put(document).array();
    if (isPooled(agentId)) {
      shelf.write(KIND, Map.of(agentId, blob));
    } else {
      posted.write(nameOf(agentId), blob);
    }
  }

  void remove(String agentId) {
    if (isPooled(agentId)) {
      shelf.write(KIND, Map.of(agentId, new byte[0]));
    } else {
      posted.erase(nameOf(agentId));
    }
  }

  private boolean isPooled(String agentId) {
    return shelf.placeOf(agentId) == AgentShelf.Place.SHELF;
  }

  /** Copies to the shelf the documents of single agents that move into a pool. */
  void shelve(Collection<String> agentIds) {
    agentIds.forEach(
        id -> posted.read(nameOf(id)).ifPresent(blob -> shelf.write(KIND, Map.of(id, blob))));
  }

  /** Erases the documents that some agents had while they were single. */
  void eraseFromVault(Collection<String> agentIds) {
    agentIds.forEach(id -> posted.erase(nameOf(id)));
  }

  Optional<WatchedFleet> fleet() {
    return fleet;
  }

  /** Reads the fleet file ahead of need. */
  void prepare(Horizon horizon) {
    fleet.ifPresent(file -> file.prepare(horizon));
  }

  /** Why the fleet file could not be read last time. It may quote any agent's entry. */
  Optional<String> fleetProblem() {
    return fleet.flatMap(WatchedFleet::problem);
  }

  /** Has the next run read the fleet file afresh. */
  void runAnnounced(Horizon horizon) {
    fleet.ifPresent(file -> file.forget(horizon));
  }

  private static byte[] withoutHeader(byte[] blob) {
    if (!Arrays.equals(HEADER, Arrays.copyOf(blob, HEADER.length))) {
      throw new BadInputException(
          "the stored devices are damaged, or a later release wrote them; post them again");
    }
    return Arrays.copyOfRange(blob, HEADER.length, blob.length);
  }

  /** An id may hold any character, and a file's name should not give it away. */
  private static String nameOf(String agentId) {
    return Hash.of("hushgrid/devices").add(agentId).finish().hex();
  }
}
