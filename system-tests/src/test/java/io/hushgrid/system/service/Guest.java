package io.hushgrid.system.service;

import io.hushgrid.agent.host.AgentHost;
import io.hushgrid.agent.host.AgentPolicy;
import io.hushgrid.agent.host.HostedMember;
import io.hushgrid.agent.host.MemoryVault;
import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Outbox;
import io.hushgrid.protocol.Role;
import io.hushgrid.protocol.identity.AgentKeys;
import io.hushgrid.protocol.identity.Party;
import io.hushgrid.protocol.identity.ThrowAwayKeys;
import io.hushgrid.protocol.kafka.ClientSettings;
import io.hushgrid.protocol.kafka.Publisher;
import io.hushgrid.protocol.kafka.RoleLoop;
import io.hushgrid.protocol.kafka.Wire;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.RoundEvent;
import java.security.SecureRandom;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.kafka.common.KafkaException;

/**
 * One agent with no devices, inside the test. A run waits for it, so it can hold a run in any
 * phase, or vanish.
 */
final class Guest implements AutoCloseable {
  private final Thread thread;
  private volatile Predicate<RoundEvent> holdAt = event -> false;
  private volatile RoundEvent heldAt;
  private volatile boolean closed;

  Guest(ClientSettings clients, Wire wire, ThrowAwayKeys keys, AgentKeys own) {
    List<HostedMember> agents =
        own.credentials().entrySet().stream()
            .map(agent -> new HostedMember(agent.getKey(), agent.getValue()))
            .toList();
    MemoryVault vault = new MemoryVault();
    Supplier<AgentHost> hosts =
        () ->
            new AgentHost(
                agents,
                keys.publicKeys().of(Party.OPERATOR),
                keys.publicKeys().trust(),
                AgentPolicy.forOneProcess(),
                (id, horizon) -> List.of(),
                vault,
                (run, horizon, schedules, planned) -> {},
                InstantSource.system(),
                new SecureRandom());
    thread =
        new Thread(
            () -> {
              while (!closed) {
                try (Publisher publisher = Publisher.streaming(clients, wire);
                    RoleLoop loop =
                        new RoleLoop(clients, wire, holding(hosts.get()), rejection -> {})) {
                  loop.follow(List.of(Topic.ROUNDS), publisher, () -> closed);
                } catch (KafkaException e) {
                  System.err.println("The guest starts again after " + e);
                }
              }
            });
    thread.setDaemon(true);
    thread.start();
  }

  /** Falls silent at the next such event, until it is told another or the run ends. */
  synchronized void holdAt(Predicate<RoundEvent> event) {
    holdAt = event;
    heldAt = null;
  }

  void awaitHold() throws Exception {
    ServiceProcess.until("the run is held", () -> heldAt != null);
  }

  private synchronized void see(RoundEvent event) {
    if (event instanceof Outcome) {
      heldAt = null;
    } else if (holdAt.test(event)) {
      heldAt = event;
    }
  }

  private Role holding(AgentHost host) {
    return new Role() {
      @Override
      public void observe(Envelope record) {
        host.observe(record);
        see(record.peekRoundRecord().event());
      }

      @Override
      public void act(Outbox outbox) {
        if (heldAt == null) {
          host.act(outbox);
        }
      }

      @Override
      public Map<Integer, Instant> groupPartitions() {
        return host.groupPartitions();
      }
    };
  }

  @Override
  public void close() {
    closed = true;
  }
}
