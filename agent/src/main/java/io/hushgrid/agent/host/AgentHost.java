package io.hushgrid.agent.host;

import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Outbox;
import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.Role;
import io.hushgrid.protocol.identity.Trust;
import io.hushgrid.protocol.run.RunState;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.RoundRecord;
import java.security.SecureRandom;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One member or thousands, each with its own keys and its own masked share. They share only the
 * checks of public data.
 *
 * <p>To start or restart, observe the rounds topic from its beginning, and then the {@link
 * #groupPartitions}, then act. A record that is not the operator's next is set aside. One that is,
 * but breaks a rule, makes the agents refuse the run for good.
 */
public final class AgentHost implements Role {
  private static final int MAX_FOLLOWED_RUNS = 64;
  private static final int MAX_REMEMBERED_RUNS = 1024;

  private final Bytes operatorKey;
  private final HostContext context;
  private final RunLedger ledger;

  private final Map<String, Participation> followed = new LinkedHashMap<>();
  private final Set<String> over = new LinkedHashSet<>();

  /** The latest run with a plan, if it began and ended while the agents were away. */
  private @Nullable RunState missed;

  /**
   * Hosts agents that serve one operator.
   *
   * @throws IllegalStateException if the vault holds something that cannot be read
   */
  public AgentHost(
      List<HostedMember> agents,
      Bytes operatorKey,
      Trust trust,
      AgentPolicy policy,
      DeviceSource devices,
      Vault vault,
      Listener listener,
      InstantSource clock,
      SecureRandom random) {
    Map<Bytes, HostedMember> byKey = new LinkedHashMap<>();
    Set<List<Object>> ids = new HashSet<>();
    for (HostedMember agent : agents) {
      if (!ids.add(List.of(agent.isPool(), agent.id())) || byKey.put(agent.key(), agent) != null) {
        throw new IllegalArgumentException(
            "agent " + agent.id() + " has the id or the key of another");
      }
    }
    this.operatorKey = operatorKey;
    context =
        new HostContext(
            byKey,
            trust,
            policy,
            devices,
            vault,
            new ConfirmedTotals(vault, clock),
            listener,
            clock,
            random,
            new Workers());
    ledger = new RunLedger(context);

    // A host acts only once a broker answers, and expired keys must not wait for that.
    ledger.expire();
  }

  /** Keeps all work on the driving thread, so that records go out in a repeatable order. */
  public AgentHost sequential() {
    context.workers().stayOnOneThread();
    return this;
  }

  @Override
  public void observe(Envelope envelope) {
    RoundRecord record = envelope.openRoundRecord(operatorKey);
    String runId = record.runId();
    Rejection.require(!over.contains(runId), Reason.LATE, "the run is over");
    Participation part = followed.get(runId);
    if (part != null) {
      part.append(record, envelope);
      if (record.event() instanceof Outcome && Ending.givesHeadroom(part.run)) {
        missed = part.needsFinishing() || ledger.find(part.run).isPresent() ? null : part.run;
      }
      if (part.run.outcome().isPresent() && !part.needsFinishing()) {
        forget(runId);
      }
    } else {
      follow(new Participation(RunState.announcedBy(record, envelope), context, ledger));
    }
  }

  @Override
  public Map<Integer, Instant> groupPartitions() {
    Map<Integer, Instant> wanted = new HashMap<>();
    for (Participation part : followed.values()) {
      // A broker that stamps records itself may be behind the operator's clock.
      Instant since = part.run.announcement().announcedAt().minus(AgentPolicy.CLOCK_SKEW);
      BinaryOperator<Instant> earlier = BinaryOperator.minBy(Comparator.naturalOrder());
      part.groupPartitions().forEach(partition -> wanted.merge(partition, since, earlier));
    }
    return wanted;
  }

  /** Whether a run has been announced, and the agents have not yet acted on its end. */
  public boolean follows(String runId) {
    return followed.containsKey(runId);
  }

  private void follow(Participation next) {
    if (next.hasExpired()) {
      forget(next.run.runId());
      return;
    }
    if (followed.size() >= MAX_FOLLOWED_RUNS) {
      // Far fewer than this are ever open in the ledger.
      Stream<RunState> runs = followed.values().stream().map(part -> part.run);
      forget(runs.filter(run -> !ledger.isOpen(run)).findFirst().orElseThrow().runId());
    }
    followed.put(next.run.runId(), next);
  }

  private void forget(String runId) {
    followed.remove(runId);
    over.add(runId);
    if (over.size() > MAX_REMEMBERED_RUNS) {
      over.remove(over.iterator().next());
    }
  }

  @Override
  public void act(Outbox outbox) {
    // Ended runs go first and in the order of their ends, so the plan adopted last stands.
    List<Participation> ending =
        followed.values().stream()
            .filter(part -> part.hasEnded() || part.hasExpired())
            .sorted(
                Comparator.comparing(
                    part ->
                        part.run.outcome().map(end -> end.message().endedAt()).orElse(Instant.MIN)))
            .toList();
    for (Participation part : ending) {
      if (part.needsFinishing()) {
        part.finish();
      }
      forget(part.run.runId());
    }
    if (missed != null) {
      new Ending(missed, context, List.of()).adopt(Map.of());
      missed = null;
    }
    ledger.expire();
    followed.values().stream()
        .filter(part -> part.run.outcome().isEmpty())
        .forEach(part -> part.act(outbox));
  }

  /** The time spent so far. Any thread may ask. */
  public Timings timings() {
    return context.workers().timings();
  }
}
