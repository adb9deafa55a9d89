package io.hushgrid.system.simulation;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.flexible.Flexible;
import io.hushgrid.agent.host.AgentHost;
import io.hushgrid.agent.host.AgentPolicy;
import io.hushgrid.agent.host.AgentSchedule;
import io.hushgrid.agent.host.DeviceSource;
import io.hushgrid.agent.host.HostedMember;
import io.hushgrid.agent.host.MemoryVault;
import io.hushgrid.agent.host.Vault;
import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Role;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Horizon;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A process of agents, with a vault that outlasts it and may be the last thing that it touches. */
final class Host implements SimulatedProcess.Program, Vault, DeviceSource {
  private final Simulation world;
  private final List<HostedMember> agents;
  private final MemoryVault disk = new MemoryVault();

  /** The run whose plan each agent was last told to follow. */
  final Map<String, String> standing = new HashMap<>();

  AgentPolicy policy;

  private SimulatedProcess node;

  Host(Simulation world, List<HostedMember> agents) {
    this.world = world;
    this.agents = agents;
    policy = world.scenario.policy();
  }

  @Override
  public Role start(SimulatedProcess process) {
    node = process;
    return new AgentHost(
            agents,
            world.operator.publicKey(),
            world.trust,
            policy,
            this,
            this,
            (runId, horizon, schedules, planned) -> adopt(runId, schedules),
            world,
            world.secrets)
        .sequential();
  }

  private void adopt(String runId, List<AgentSchedule> schedules) {
    node.burn();
    schedules.forEach(schedule -> standing.put(schedule.agentId(), runId));
    node.burn();
    world.invariants.adopted(runId, schedules);
  }

  /**
   * Devices change from one reading to the next, so a host that did not freeze them would be found
   * out.
   */
  @Override
  public List<Device> devicesOf(String agentId, Horizon horizon) {
    Household stated =
        world.scenario.fleet().stream()
            .filter(household -> household.id().equals(agentId))
            .findFirst()
            .orElseThrow();
    List<Device> devices =
        stated.devices().stream()
            .map(
                device ->
                    device instanceof Flexible load
                        ? new Flexible(
                            load.id(),
                            load.minKw(),
                            load.maxKw(),
                            load.energyKwh() * world.random.nextDouble(0.9, 1))
                        : device)
            .toList();
    world.invariants.read(horizon, new Household(agentId, devices));
    return devices;
  }

  @Override
  public List<String> agentsOf(String pool) {
    return world.members.householdsOf(pool).stream().map(Household::id).toList();
  }

  @Override
  public List<Envelope> send(Envelope record) {
    world.invariants.sent(record);
    return record.topic().equals(Topic.SHARES)
        ? world.faults.tamper(record)
        : List.of(world.faults.falsify(record));
  }

  @Override
  public Optional<byte[]> read(String name) {
    return disk.read(name);
  }

  @Override
  public void write(String name, byte[] blob) {
    node.burn();
    disk.write(name, blob);
    node.burn();
  }

  @Override
  public void erase(String name) {
    node.burn();
    disk.erase(name);
  }

  @Override
  public List<String> names() {
    return disk.names();
  }
}
