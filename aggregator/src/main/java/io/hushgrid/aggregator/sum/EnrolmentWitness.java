package io.hushgrid.aggregator.sum;

import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Outbox;
import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.Rejections;
import io.hushgrid.protocol.Role;
import io.hushgrid.protocol.crypto.Hash;
import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.protocol.identity.Trust;
import io.hushgrid.protocol.run.EnrolmentTracker;
import io.hushgrid.protocol.run.RunState;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Announcement;
import io.hushgrid.schemas.message.EnrolmentClosed;
import io.hushgrid.schemas.message.RoundRecord;
import io.hushgrid.schemas.message.Sum;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Closes each run's enrolment with a signed list of the blocks that were complete, so that the
 * operator cannot seal a first cohort of its own choice. It observes rounds and enrolments.
 *
 * <p>It keeps nothing. After a restart, or in a second instance, it signs again for a run that is
 * still open. Each such list is true, and the operator names the one that it went by.
 */
public final class EnrolmentWitness implements Role {
  /** How far back a witness must read, since no run lives longer. */
  public static final Duration LOOK_BACK = Duration.ofHours(7);

  private static final int MOST_OPEN_RUNS = 64;
  private static final int MOST_REMEMBERED_RUNS = 1024;

  /** The two topics are read in no order, so an enrolment may come before its announcement. */
  private static final int MOST_EARLY_RECORDS = 16_384;

  private static final int MOST_EARLY_BYTES = 32 << 20;

  private static final int MOST_RECORD_BYTES = 64 << 10;

  /** A run whose enrolment is open. Its records are checked only once the topics have been read. */
  private static final class Open {
    final RunState run;
    final Deque<Envelope> unchecked = new ArrayDeque<>();
    @Nullable Counting counting;

    Open(RunState run) {
      this.run = run;
    }
  }

  private record Counting(EnrolmentTracker enrolments, long certified, Instant closesAt) {}

  private record Early(String runId, Envelope record) {}

  private final SigningKey key;
  private final Bytes operator;
  private final Supplier<Trust> trust;
  private final InstantSource clock;
  private final Rejections rejections;
  private final Map<String, Open> open = new LinkedHashMap<>();
  private final Set<String> closed = new LinkedHashSet<>();
  private final Deque<Early> early = new ArrayDeque<>();
  private long earlyBytes;

  /**
   * A witness that has seen nothing yet.
   *
   * @param trust whose certificates count, and which blocks there are; asked once for each run
   */
  public EnrolmentWitness(
      SigningKey key,
      Bytes operator,
      Supplier<Trust> trust,
      InstantSource clock,
      Rejections rejections) {
    this.key = key;
    this.operator = operator;
    this.trust = trust;
    this.clock = clock;
    this.rejections = rejections;
  }

  @Override
  public void observe(Envelope record) {
    if (record.topic().equals(Topic.ROUNDS)) {
      if (record.protocol().provesEnrolment()) {
        follow(record.open(Topic.ROUNDS, operator), record);
      }
    } else if (record.topic().equals(Topic.ENROLMENTS) && record.protocol().provesEnrolment()) {
      Rejection.require(
          record.body().length() <= MOST_RECORD_BYTES,
          Reason.OVERSIZED,
          "no enrolment is that long");
      String runId = record.peek(Topic.ENROLMENTS).runId();
      Open run = open.get(runId);
      if (run != null) {
        run.unchecked.add(record);
      } else if (!closed.contains(runId)) {
        keepEarly(runId, record);
      }
    }
  }

  private void keepEarly(String runId, Envelope record) {
    early.add(new Early(runId, record));
    earlyBytes += record.body().length();
    while (early.size() > MOST_EARLY_RECORDS || earlyBytes > MOST_EARLY_BYTES) {
      earlyBytes -= early.remove().record.body().length();
    }
  }

  private void follow(RoundRecord said, Envelope record) {
    String runId = said.runId();
    if (!(said.event() instanceof Announcement announced)) {
      close(runId);
    } else if (announced.aggregator().equals(key.publicKey())
        && !closed.contains(runId)
        && !open.containsKey(runId)) {
      Open run = new Open(RunState.announcedBy(said, record));
      early.stream()
          .filter(one -> one.runId.equals(runId))
          .forEach(one -> run.unchecked.add(one.record));
      early.removeIf(one -> one.runId.equals(runId));
      earlyBytes -= run.unchecked.stream().mapToLong(one -> one.body().length()).sum();
      open.put(runId, run);
      if (open.size() > MOST_OPEN_RUNS) {
        close(open.keySet().iterator().next());
      }
    }
  }

  private void close(String runId) {
    open.remove(runId);
    closed.add(runId);
    if (closed.size() > MOST_REMEMBERED_RUNS) {
      closed.remove(closed.iterator().next());
    }
  }

  @Override
  public void act(Outbox outbox) {
    for (Open one : List.copyOf(open.values())) {
      Instant now = clock.instant();
      RunState run = one.run;
      if (!now.isBefore(run.announcement().expiresAt())) {
        close(run.runId());
        continue;
      }
      Counting counting = one.counting == null ? begin(run.announcement(), now) : one.counting;
      one.counting = counting;
      EnrolmentTracker enrolments = counting.enrolments;
      while (!one.unchecked.isEmpty()) {
        Envelope record = one.unchecked.remove();
        rejections.guard(
            () ->
                enrolments.add(
                    record.open(Topic.ENROLMENTS), record.signer(), run, record.protocol()));
      }
      boolean everyone = counting.certified > 0 && enrolments.heard() >= counting.certified;
      if (everyone || !now.isBefore(counting.closesAt)) {
        List<String> blocks =
            enrolments.completeBlocks(run.protocol()).values().stream()
                .flatMap(List::stream)
                .map(block -> block.certificate().block())
                .toList();
        Sum list =
            new Sum(
                run.runId(),
                0,
                run.digest(),
                new EnrolmentClosed(blocks, enrolments.heard(), everyone, nonceOf(run)),
                0);
        outbox.send(Envelope.sign(Topic.SUMS, run.protocol(), list, key), run.runId(), 0);
        close(run.runId());
      }
    }
  }

  /**
   * The operator's count of members can make it wait longer, and never less than its own roster
   * does. With no roster it waits for the deadline.
   */
  private Counting begin(Announcement run, Instant now) {
    Trust present = trust.get();
    long certified =
        present.holding(run.announcedAt()).mapToLong(block -> block.members().size()).sum();
    return new Counting(
        new EnrolmentTracker(present),
        certified == 0 ? 0 : Math.max(certified, run.expected().members()),
        now.plus(run.terms().enrolmentDeadline()));
  }

  /**
   * An operator that could foresee a list's digest could name it at once, and open a group before
   * some hosts have enrolled.
   */
  private Bytes nonceOf(RunState run) {
    return key.sign(Hash.of("hushgrid/enrolment-closed/v3").add(run.digest()).finish());
  }
}
