package io.hushgrid.protocol.run;

import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.cohort.Cohort;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Announcement;
import io.hushgrid.schemas.message.GroupHead;
import io.hushgrid.schemas.message.GroupLeftOut;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.RoundRecord;
import io.hushgrid.schemas.message.Status;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What the operator has said in one run, under either version of the protocol. It is public data,
 * and a party rebuilds it by replay. The caller checks who signed each record.
 *
 * <p>Under protocol 2 the outcome is on another topic than the groups' chains, so it may be read
 * before their last records. {@link #hasEnded} says when a group has caught up with it.
 */
public final class RunState {
  /** The most groups that a run can have. */
  public static final int MAX_GROUPS = 1 << 16;

  /** A repeat of an older record is set aside too, but as one that does not follow its chain. */
  private static final int REMEMBERED_RECORDS = 1024;

  private final String runId;
  private final Announcement announcement;
  private final Bytes digest;
  private final NavigableMap<Integer, GroupState> groups = new TreeMap<>();
  private final Set<Bytes> recent = new LinkedHashSet<>();
  private @Nullable Recorded<Outcome> outcome;
  private List<GroupHead> committedHeads = List.of();

  private RunState(String runId, Announcement announcement, Bytes digest) {
    this.runId = runId;
    this.announcement = announcement;
    this.digest = digest;
    recent.add(digest);
  }

  /**
   * The run that a record announces.
   *
   * @param record the message in the envelope
   * @throws Rejection if it announces none, or one of a version that this release does not speak
   */
  public static RunState announcedBy(RoundRecord record, Envelope envelope) {
    if (!(record.event() instanceof Announcement announcement
        && envelope.topic().equals(Topic.ROUNDS)
        && record.previous().length() == 0)) {
      throw new Rejection(Reason.FOREIGN, "the record's run was not announced");
    }
    Protocol protocol = announcement.terms().protocol();
    Rejection.require(
        protocol.isSpoken(),
        Reason.UNKNOWN_SCHEMA,
        "a run is announced under protocol " + protocol + ", which this release does not speak");
    envelope.requireProtocol(protocol);
    Rejection.require(
        !protocol.hasGroups() || announcement.groupPartitions() >= 1,
        Reason.QUERY_OUT_OF_BOUNDS,
        "groups need a partition");
    return new RunState(record.runId(), announcement, envelope.digest());
  }

  /**
   * Takes another record of this run, from the rounds or the groups topic.
   *
   * @param record the message in the envelope
   * @throws Rejection if it continues no chain; the state is as it was
   */
  public void append(RoundRecord record, Envelope envelope) {
    Bytes recordDigest = envelope.digest();
    Rejection.require(!recent.contains(recordDigest), Reason.DUPLICATE, "the record came before");
    envelope.requireProtocol(protocol());
    if (envelope.topic().equals(chainTopic())) {
      Rejection.require(
          record.group() >= 0 && record.group() < MAX_GROUPS,
          Reason.FOREIGN,
          "no group has that number");
      Rejection.require(!hasEnded(record.group()), Reason.LATE, "the run has ended");
      GroupState group = group(record.group());
      group.append(record, recordDigest);
      groups.put(record.group(), group);
    } else {
      Rejection.require(outcome == null, Reason.LATE, "the run has ended");
      Rejection.require(
          record.event() instanceof Outcome && record.previous().equals(digest),
          Reason.BROKEN_CHAIN,
          "on the rounds topic, only a run's outcome follows its announcement");
    }
    if (record.event() instanceof Outcome ended && envelope.topic().equals(Topic.ROUNDS)) {
      outcome = new Recorded<>(ended, recordDigest);
      committedHeads = protocol().hasGroups() ? record.groupHeads() : heads();
    }
    recent.add(recordDigest);
    if (recent.size() > REMEMBERED_RECORDS) {
      recent.remove(recent.iterator().next());
    }
  }

  /** The run's id. */
  public String runId() {
    return runId;
  }

  /** The record that opened the run. */
  public Announcement announcement() {
    return announcement;
  }

  /** The digest of the announcement. */
  public Bytes digest() {
    return digest;
  }

  /** The version of the protocol that the announcement fixed. */
  public Protocol protocol() {
    return announcement.terms().protocol();
  }

  /** The topic that holds the groups' chains. */
  public Topic<RoundRecord> chainTopic() {
    return protocol().hasGroups() ? Topic.GROUPS : Topic.ROUNDS;
  }

  /** The partition of {@link #chainTopic} that holds a group's chain. */
  public int partitionOf(int group) {
    return protocol().hasGroups() ? group % announcement.groupPartitions() : 0;
  }

  /** A group as it stands now. One that has no record yet is enrolling. */
  public GroupState group(int group) {
    GroupState known = groups.get(group);
    return known == null ? new GroupState(announcement, digest) : known;
  }

  /** The latest record of every group that has one, by ascending group. */
  public List<GroupHead> heads() {
    return groups.entrySet().stream()
        .map(group -> new GroupHead(group.getKey(), group.getValue().head()))
        .toList();
  }

  /** How the run ended, once it has. */
  public Optional<Recorded<Outcome>> outcome() {
    return Optional.ofNullable(outcome);
  }

  /** Whether the run has its outcome, and no more of a group's chain is to come. */
  public boolean hasEnded(int group) {
    return outcome != null
        && (group(group).phase() instanceof Phase.Closed
            || committedHeads.stream().noneMatch(head -> head.group() == group));
  }

  /** Whether the outcome commits to a group's chain exactly as it has been read, to its end. */
  public boolean outcomeCovers(int group) {
    return group(group).phase() instanceof Phase.Closed
        && committedHeads.contains(new GroupHead(group, group(group).head()));
  }

  /**
   * Whether the outcome adopts a group's settlement. It names that of its first group, and commits
   * to the others through their chains.
   */
  public boolean adopts(int group, Bytes settlement) {
    if (outcome == null || !outcomeCovers(group)) {
      return false;
    }
    Outcome ended = outcome.message();
    Set<Integer> leftOut =
        ended.turnout().groupsLeftOut().stream()
            .map(GroupLeftOut::group)
            .collect(Collectors.toSet());
    boolean first =
        committedHeads.stream()
            .noneMatch(head -> head.group() < group && !leftOut.contains(head.group()));
    return (ended.status() == Status.OPTIMAL || ended.status() == Status.FEASIBLE)
        && !leftOut.contains(group)
        && (!first || settlement.equals(ended.result().settlement()));
  }

  /** The latest round of any group. */
  public int round() {
    return groups.values().stream().mapToInt(GroupState::round).max().orElse(0);
  }

  /** The latest cohort of every group that is still in the run, by ascending group. */
  public Map<Integer, Cohort> cohorts() {
    Map<Integer, Cohort> cohorts = new TreeMap<>();
    groups.forEach(
        (number, group) ->
            group
                .cohort()
                .filter(unused -> group.leftOut().isEmpty())
                .ifPresent(cohort -> cohorts.put(number, cohort)));
    return cohorts;
  }

  /** The households in those cohorts at the root, and then at each node. */
  public List<Integer> agentsByNode() {
    int[] agents = new int[announcement.grid().network().size() + 1];
    for (Cohort cohort : cohorts().values()) {
      agents[announcement.grid().nodeNumber(cohort.node())] += cohort.headcount().agents();
    }
    return IntStream.of(agents).boxed().toList();
  }

  /** The groups that the run has gone on without, ascending. */
  public List<GroupLeftOut> leftOut() {
    return groups.values().stream().flatMap(group -> group.leftOut().stream()).toList();
  }
}
