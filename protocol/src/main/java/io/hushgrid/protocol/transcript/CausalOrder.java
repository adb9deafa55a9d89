package io.hushgrid.protocol.transcript;

import static java.util.Objects.requireNonNull;

import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.Rejections;
import io.hushgrid.protocol.identity.Enrolments;
import io.hushgrid.protocol.identity.Trust;
import io.hushgrid.protocol.query.QuestionCodec;
import io.hushgrid.protocol.run.GroupState;
import io.hushgrid.protocol.run.RefusalPoint;
import io.hushgrid.protocol.run.RunState;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.Purpose;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.AdoptedFlows;
import io.hushgrid.schemas.message.AdoptedPlan;
import io.hushgrid.schemas.message.Announcement;
import io.hushgrid.schemas.message.CohortChunk;
import io.hushgrid.schemas.message.CutRecord;
import io.hushgrid.schemas.message.Delivery;
import io.hushgrid.schemas.message.EnrolmentRecord;
import io.hushgrid.schemas.message.GroupClosed;
import io.hushgrid.schemas.message.Message;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Query;
import io.hushgrid.schemas.message.Refusal;
import io.hushgrid.schemas.message.RollCall;
import io.hushgrid.schemas.message.RoundEvent;
import io.hushgrid.schemas.message.RoundRecord;
import io.hushgrid.schemas.message.SignedRunKey;
import io.hushgrid.schemas.message.Status;
import io.hushgrid.schemas.message.Sum;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Merges partitions into one run's transcript. It holds the operator's rounds and groups records,
 * and of the other partitions little more than one record each.
 *
 * <p>The operator's chain leads: before each of its records come the shares, sums and cuts that it
 * follows from. Other runs are passed over, and records that a role would set aside are counted and
 * left out. Whatever the operator did sign for the run is passed on, sound or not, and so are
 * repeated records.
 */
public final class CausalOrder implements RecordSource {
  private final Partitions partitions;
  private final String runId;
  private final Rejections rejections;

  private final PartitionCursor<Sum> sums;
  private final PartitionCursor<CutRecord> cuts;
  private final Deque<Supplier<Optional<Envelope>>> stages = new ArrayDeque<>();
  private final Set<Bytes> seen = new HashSet<>();
  private final Map<Bytes, PartitionCursor.Item<EnrolmentRecord>> refusals = new LinkedHashMap<>();
  private final Map<Bytes, Integer> roundOfQuery = new HashMap<>();
  private @Nullable Deque<PartitionCursor.Item<RoundRecord>> chain;
  private @Nullable Bytes operator;
  private @Nullable RunState run;
  private @Nullable RoundShares shares;
  private PartitionCursor.@Nullable Item<Sum> nextSum;
  private @Nullable RoundEvent lastSaid;
  private Bytes lastSum = Bytes.EMPTY;
  private Bytes lastCut = Bytes.EMPTY;
  private int round;
  private boolean ended;

  /**
   * Reads one run.
   *
   * @param operator the operator's key; null to believe whoever first announced the run
   */
  public CausalOrder(
      Partitions partitions, String runId, @Nullable Bytes operator, Rejections rejections) {
    this.partitions = partitions;
    this.runId = runId;
    this.operator = operator;
    this.rejections = rejections;

    sums = cursor(Topic.SUMS, 0);
    cuts = cursor(Topic.CUTS, 0);
  }

  private <T extends Message> PartitionCursor<T> cursor(Topic<T> topic, int partition) {
    return new PartitionCursor<>(partitions, topic, partition, runId, rejections);
  }

  @Override
  public Optional<Envelope> next() {
    while (!stages.isEmpty() || advance()) {
      Optional<Envelope> record = stages.getFirst().get();
      if (record.isPresent()) {
        return record;
      }
      stages.removeFirst();
    }
    return Optional.empty();
  }

  /** Lines up the operator's next record behind its causes, and says whether anything is left. */
  private boolean advance() {
    chain = chain == null ? readChain() : chain;
    Optional<PartitionCursor.Item<RoundRecord>> next = Optional.ofNullable(chain.poll());
    if (next.isEmpty()) {
      if (run != null && !ended) {
        ended = true;
        causes(false, true, null);
        refusalsUpTo(Integer.MAX_VALUE);
      }
      return !stages.isEmpty();
    }
    Envelope record = next.get().record();
    RoundRecord said = next.get().message();
    boolean fresh = seen.add(record.digest()) && !ended;
    if (fresh && run != null && !(said.event() instanceof RollCall)) {
      lineUpCauses(said, run.protocol());
    }
    Deque<Envelope> once = new ArrayDeque<>(List.of(record));
    stages.add(
        () -> {
          if (fresh && !once.isEmpty()) {
            follow(record, said);
          }
          return Optional.ofNullable(once.poll());
        });
    return true;
  }

  private void lineUpCauses(RoundRecord said, Protocol protocol) {
    boolean regroups =
        said.event() instanceof CohortChunk
            || (said.event() instanceof GroupClosed closed && closed.leftOut() != null);
    // The groups are asked in one step, and no share comes between their queries.
    if (!(said.event() instanceof Query query
        && lastSaid instanceof Query last
        && query.round() == last.round())) {
      causes(
          !said.lastSum().equals(lastSum),
          hasFailed(said.event()) || (regroups && protocol.hasGroups()),
          said.lastCut());
    }
    lastSum = said.lastSum();
    lastSaid = said.event();
    if (said.event() instanceof Outcome) {
      refusalsUpTo(Integer.MAX_VALUE);
    } else if (regroups && round > 0) {
      refusalsUpTo(round);
    }
  }

  /** The operator's records in order: under protocol 2, the groups' come before the outcome. */
  private Deque<PartitionCursor.Item<RoundRecord>> readChain() {
    List<PartitionCursor.Item<RoundRecord>> records = readAll(cursor(Topic.ROUNDS, 0));
    if (!records.isEmpty() && records.get(0).record().protocol().hasGroups()) {
      long beforeOutcome =
          records.stream().takeWhile(item -> !(item.message().event() instanceof Outcome)).count();
      records.addAll(
          (int) beforeOutcome,
          readGroups(
              records.get(0).message().event() instanceof Announcement announced
                  ? announced.groupPartitions()
                  : 1));
    }
    for (PartitionCursor.Item<RoundRecord> item : records) {
      if (item.message().event() instanceof Query query) {
        roundOfQuery.put(item.record().digest(), query.round());
      }
    }
    return new ArrayDeque<>(records);
  }

  /**
   * Merges the partitions in the order in which the operator signed, and keeps each one's own
   * order.
   */
  private List<PartitionCursor.Item<RoundRecord>> readGroups(int count) {
    Queue<Deque<PartitionCursor.Item<RoundRecord>>> waiting =
        new PriorityQueue<>(
            Comparator.comparingInt(partition -> partition.getFirst().message().sequence()));
    IntStream.range(0, Math.min(count, RunState.MAX_GROUPS))
        .mapToObj(partition -> new ArrayDeque<>(readAll(cursor(Topic.GROUPS, partition))))
        .filter(partition -> !partition.isEmpty())
        .forEach(waiting::add);
    List<PartitionCursor.Item<RoundRecord>> merged = new ArrayList<>();
    while (!waiting.isEmpty()) {
      Deque<PartitionCursor.Item<RoundRecord>> first = waiting.remove();
      merged.add(first.removeFirst());
      if (!first.isEmpty()) {
        waiting.add(first);
      }
    }
    return merged;
  }

  private List<PartitionCursor.Item<RoundRecord>> readAll(PartitionCursor<RoundRecord> cursor) {
    return Stream.generate(() -> cursor.next(item -> true, this::checkOperator))
        .takeWhile(Optional::isPresent)
        .map(Optional::orElseThrow)
        .collect(Collectors.toCollection(ArrayList::new));
  }

  private static boolean hasFailed(RoundEvent event) {
    return event instanceof Outcome end && end.status() == Status.FAILED;
  }

  private void checkOperator(PartitionCursor.Item<RoundRecord> item) {
    Rejection.require(
        operator != null || item.message().event() instanceof Announcement,
        Reason.FOREIGN,
        "the run is not announced");
    item.record().requireSignedBy(operator == null ? item.record().signer() : operator);
    operator = item.record().signer();
  }

  private void causes(boolean summed, boolean last, @Nullable Bytes cutHead) {
    stages.add(() -> requireNonNull(shares).next(summed, last));
    stages.add(this::nextSumOrItsShare);
    stages.add(() -> lastCut.equals(cutHead) ? Optional.empty() : nextCut());
  }

  private Optional<Envelope> nextSumOrItsShare() {
    Bytes aggregator = requireNonNull(run).announcement().aggregator();
    if (nextSum == null) {
      nextSum =
          sums.next(
                  item ->
                      item.message().round() <= round
                          || !item.record().signer().equals(aggregator)
                          || !item.record().isSigned(),
                  item -> item.record().requireSignedBy(aggregator))
              .orElse(null);
    }
    PartitionCursor.Item<Sum> sum = nextSum;
    if (sum == null) {
      return Optional.empty();
    }
    // The aggregator may have had no room for a member's first share, and counted its second.
    Optional<Envelope> share =
        requireNonNull(shares).contradict(sum.message())
            ? shares.next(false, true)
            : Optional.empty();
    nextSum = share.isPresent() ? sum : null;
    return share.or(() -> Optional.of(sum.record()));
  }

  private Optional<Envelope> nextCut() {
    Optional<Envelope> record =
        cuts.nextOf(requireNonNull(operator)).map(PartitionCursor.Item::record);
    record.filter(cut -> seen.add(cut.digest())).ifPresent(cut -> lastCut = cut.digest());
    return record;
  }

  /** Takes note of what the operator said, and lines up what answers it at once. */
  private void follow(Envelope record, RoundRecord said) {
    if (said.event() instanceof Outcome) {
      ended = true;
      PartitionCursor<AdoptedPlan> plans = cursor(Topic.PLANS, 0);
      stages.add(this::nextCut);
      stages.add(() -> plans.nextOf(record.signer()).map(PartitionCursor.Item::record));
      if (run != null && run.announcement().terms().purpose() == Purpose.METERING) {
        PartitionCursor<Delivery> deliveries = cursor(Topic.DELIVERIES, 0);
        stages.add(() -> deliveries.nextOf(record.signer()).map(PartitionCursor.Item::record));
      } else if (run != null && !run.announcement().grid().network().isEmpty()) {
        PartitionCursor<AdoptedFlows> flows = cursor(Topic.NODES, 0);
        stages.add(() -> flows.nextOf(record.signer()).map(PartitionCursor.Item::record));
      }
    }
    try {
      if (run == null) {
        RunState announced = RunState.announcedBy(said, record);
        run = announced;
        shares =
            new RoundShares(
                partition -> cursor(Topic.SHARES, partition),
                announced.announcement(),
                roundOfQuery,
                rejections);
        PartitionCursor<EnrolmentRecord> enrolments = cursor(Topic.ENROLMENTS, 0);
        Trust trust = new Trust(announced.announcement().authority(), Set.of());
        stages.add(() -> nextRunKey(enrolments, trust, announced));
        return;
      }
      run.append(said, record);
      GroupState group = run.group(said.group());
      if (said.event() instanceof Query query
          && group.breach().isEmpty()
          && query.round() >= round) {
        round = query.round();
        int length =
            QuestionCodec.of(query.question(), run.announcement().grid().horizon().periods())
                .length();
        requireNonNull(shares)
            .asked(said.group(), query, record.digest(), length, group.cohort().orElseThrow());
      }
    } catch (Rejection rejection) {
      // The record is passed on all the same, for an auditor to name.
      rejections.count(rejection);
    }
  }

  /**
   * The next enrolment. A refusal may answer a later record, so each agent's earliest is kept back.
   */
  private Optional<Envelope> nextRunKey(
      PartitionCursor<EnrolmentRecord> enrolments, Trust trust, RunState announced) {
    while (true) {
      Optional<PartitionCursor.Item<EnrolmentRecord>> next =
          enrolments.next(
              item -> true,
              item -> {
                item.record().requireSignedBy(item.record().signer());
                item.record().requireProtocol(announced.protocol());
                Enrolments.check(
                    item.message(),
                    item.record().signer(),
                    announced.digest(),
                    trust,
                    announced.announcement().announcedAt());
              });
      if (next.isEmpty() || next.get().message().event() instanceof SignedRunKey) {
        return next.map(PartitionCursor.Item::record);
      }
      refusals.merge(
          next.get().record().signer(),
          next.get(),
          (kept, later) -> pointOf(later).isBefore(pointOf(kept)) ? later : kept);
    }
  }

  private static RefusalPoint pointOf(PartitionCursor.Item<EnrolmentRecord> refusal) {
    return RefusalPoint.of((Refusal) refusal.message().event());
  }

  private void refusalsUpTo(int lastRound) {
    Iterator<PartitionCursor.Item<EnrolmentRecord>> due =
        refusals.values().stream()
            .filter(item -> pointOf(item).isUpTo(lastRound))
            .toList()
            .iterator();
    stages.add(
        () ->
            due.hasNext()
                ? Optional.of(
                    requireNonNull(refusals.remove(due.next().record().signer())).record())
                : Optional.empty());
  }

  @Override
  public void close() {}
}
