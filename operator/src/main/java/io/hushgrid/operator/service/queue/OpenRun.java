package io.hushgrid.operator.service.queue;

import io.hushgrid.operator.run.Parties;
import io.hushgrid.operator.run.Run;
import io.hushgrid.planning.WarmStart;
import io.hushgrid.protocol.Envelope;
import io.hushgrid.result.RunResult;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Ended;
import io.hushgrid.schemas.message.EnrolmentRecord;
import io.hushgrid.schemas.message.Missing;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.RoundBounds;
import io.hushgrid.schemas.message.SignedRunKey;
import io.hushgrid.schemas.message.Tally;
import io.hushgrid.schemas.message.Total;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The run in progress, and the picture of it that other threads read. The picture shows only what
 * has been committed.
 */
final class OpenRun implements AutoCloseable {
  private static final int MAX_HISTORY = 2000;

  private final RunIndex.OpenRequest open;
  private final Run run;
  private final QueueListener listener;
  private volatile @Nullable RunResult shown;
  private @Nullable Long askedNanos;

  private volatile Heard heard = new Heard(0, 0);
  private boolean adopted;
  private int warningsSaid;

  /**
   * The members that have enrolled or refused, and the households that they are known to answer
   * for.
   */
  private record Heard(int members, int agents) {}

  OpenRun(
      RunIndex.OpenRequest open,
      Parties parties,
      @Nullable WarmStart warmStart,
      InstantSource clock,
      QueueListener listener) {
    this.open = open;
    this.run = new Run(open.id(), open.request().grid(), open.request().terms(), parties, clock);
    this.listener = listener;
    Optional.ofNullable(warmStart).ifPresent(run::goOnFrom);
  }

  String id() {
    return open.id();
  }

  /**
   * What the next run may start from. The grid of a trial or of a past day need not be like the
   * next one.
   */
  Optional<WarmStart> nextWarmStart() {
    return run.nextWarmStart().filter(warmStart -> adopted);
  }

  void abort(String reason) {
    run.abort(reason);
  }

  /** Takes a record that was read from the topics. */
  void observe(Envelope record) {
    run.observe(record);
    int members = run.agentsHeard();
    Heard before = heard;
    if (members > before.members) {
      heard = new Heard(members, before.agents + householdsIn(record));
    }
    if (record.topic().equals(Topic.SUMS)) {
      Tally tally = record.peek(Topic.SUMS).tally();
      if (tally instanceof Missing missing) {
        listener.missing(BitSet.valueOf(missing.places().toArray()).cardinality());
      } else if (tally instanceof Total && askedNanos != null) {
        listener.summed(Duration.ofNanos(System.nanoTime() - askedNanos));
        askedNanos = null;
      }
    }
  }

  /** A pool that refuses gives no number. */
  private int householdsIn(Envelope enrolment) {
    if (!open.request().terms().protocol().hasPools()) {
      return 1;
    }
    EnrolmentRecord said = enrolment.peek(Topic.ENROLMENTS);
    if (!said.certificate().isPool()) {
      return 1;
    }
    return said.event() instanceof SignedRunKey runKey ? runKey.agents() : 0;
  }

  /**
   * Does what is due, which may take a long solve, and commits it as one transaction. Says whether
   * the run is over.
   */
  boolean step(RequestWriter requests, Runnable beforeCommit) {
    List<Envelope> records = new ArrayList<>();
    run.act((record, runId, partition) -> records.add(record));
    if (records.isEmpty()) {
      return false;
    }
    beforeCommit.run();
    Ended ended = run.outcome().map(this::ending).orElse(null);
    requests.write(id(), ended, records);
    List<String> warnings = run.result().orElseThrow().warnings();
    warnings.subList(warningsSaid, warnings.size()).forEach(listener::warned);
    warningsSaid = warnings.size();
    if (ended != null) {
      RunView view = RunView.of(id(), ended);
      adopted = view.isAdopted();
      listener.ended(view, run.blocks());
    } else if (show()) {
      askedNanos = System.nanoTime();
    }
    return ended != null;
  }

  /** Shows the run as it stands, all of which must be committed. Says whether a round has begun. */
  boolean show() {
    int before = shown == null ? 0 : shown.rounds();
    shown = run.result().orElse(null);
    return shown != null && shown.rounds() > before;
  }

  private Ended ending(Outcome outcome) {
    RunResult whole = run.result().orElseThrow();
    List<RoundBounds> history = whole.history();
    int stride = history.size() / MAX_HISTORY + 1;
    List<RoundBounds> kept =
        IntStream.range(0, history.size())
            .filter(i -> (history.size() - 1 - i) % stride == 0)
            .mapToObj(history::get)
            .toList();
    return new Ended(
        open.request(),
        whole.announcement().announcedAt(),
        open.from(),
        kept,
        outcome,
        run.outcomeDigest());
  }

  RunView view() {
    RunResult result = shown;
    if (result == null) {
      return RunView.unannounced(open, 0);
    }
    RunStage phase = result.rounds() == 0 ? RunStage.ENROLLING : RunStage.ROUNDS;
    Heard now = heard;
    return new RunView(
        open.request(),
        phase,
        result,
        0,
        Math.max(now.members, result.members()),
        Math.max(now.agents, result.agents()),
        open.from(),
        Bytes.EMPTY);
  }

  @Override
  public void close() {
    run.close();
  }
}
