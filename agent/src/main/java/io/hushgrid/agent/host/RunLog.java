package io.hushgrid.agent.host;

import static java.util.Objects.requireNonNull;

import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.run.Recorded;
import io.hushgrid.protocol.run.RunState;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Announcement;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Refusal;
import io.hushgrid.schemas.message.RoundRecord;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * One run as the hosted agents follow it: its announcement, its outcome, and the chains of their
 * own groups.
 */
final class RunLog {
  final String runId;
  final Announcement announcement;
  final Bytes digest;
  final RunState state;
  private final Map<Integer, GroupLog> groups = new TreeMap<>();

  RunLog(RunState state, RunLedger ledger, Collection<HostedAgent> agents) {
    this.state = state;
    runId = state.runId();
    announcement = state.announcement();
    digest = state.digest();
    for (HostedAgent agent : agents) {
      groups
          .computeIfAbsent(
              agent.certificate(protocol()).group(), number -> new GroupLog(this, number, ledger))
          .agents
          .add(agent);
    }
  }

  /**
   * Takes another record of the run. Those of other groups on the same partition are passed over.
   *
   * @throws Rejection if it continues no chain
   */
  void append(RoundRecord record, Envelope envelope) {
    GroupLog group = groups.get(record.group());
    if (!envelope.topic().equals(state.chainTopic())) {
      state.append(record, envelope);
    } else if (group != null) {
      state.append(record, envelope);
      group.follow(record.event());
    }
  }

  /** The groups that the hosted agents are in. */
  Collection<GroupLog> groups() {
    return groups.values();
  }

  GroupLog groupOf(HostedAgent agent) {
    return requireNonNull(groups.get(agent.certificate(protocol()).group()));
  }

  /** Whether the run has its outcome, and no record is still to come that a schedule needs. */
  boolean hasEnded() {
    return outcome().isPresent() && groups().stream().allMatch(GroupLog::hasEnded);
  }

  /** The partitions of the groups topic that the hosted agents read in this run. */
  List<Integer> groupPartitions() {
    return state.chainTopic().equals(Topic.GROUPS)
        ? groups.keySet().stream().map(state::partitionOf).distinct().toList()
        : List.of();
  }

  Protocol protocol() {
    return state.protocol();
  }

  Horizon horizon() {
    return announcement.grid().horizon();
  }

  /** A rule that the operator broke in any of their groups. */
  Optional<Refusal> breach() {
    return groups().stream().flatMap(group -> group.breach().stream()).findFirst();
  }

  Optional<Outcome> outcome() {
    return state.outcome().map(Recorded::message);
  }
}
