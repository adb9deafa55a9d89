package io.hushgrid.operator.service.queue;

import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Verdict;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jboss.logging.Logger;

/**
 * The latest verdict on each run from the auditors that this operator was told to believe; it never
 * audits itself. They are held against the runs that have ended, so that a run which no auditor
 * vouches for shows. One thread calls {@link #watch}; any may call the rest, which never wait for
 * Kafka.
 */
public final class Verdicts {
  /** What calls for a person's attention. */
  public static final List<Standing> PROBLEMS =
      List.of(Standing.OVERDUE, Standing.FAILS, Standing.OTHER_OUTCOME);

  private static final Logger LOG = Logger.getLogger(Verdicts.class);

  /** A run whose records have expired can never get a verdict, so its alert must end by itself. */
  private static final Duration WATCHED_AFTER_DEADLINE = Duration.ofDays(1);

  private static final int MOST_RUNS = 1000;

  /** How a run stands with the auditors. */
  public enum Standing {
    /** It has no verdict, and none is due. */
    NOT_AUDITED,
    /** It has no verdict, though an auditor is configured and the deadline has passed. */
    OVERDUE,
    /** An auditor passed the outcome that this operator shows. */
    HOLDS,
    /** An auditor found a record that fails. */
    FAILS,
    /** An auditor passed another outcome of the run. */
    OTHER_OUTCOME;

    /** Its name in the API and in metrics. */
    public String label() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  /** The signed record that ended a run. One that was cancelled in the queue has none. */
  private record End(Bytes digest, Instant at) {
    static Optional<End> of(RunView run) {
      return run.outcome()
          .filter(unused -> run.outcomeDigest().length() > 0)
          .map(ended -> new End(run.outcomeDigest(), ended.endedAt()));
    }
  }

  /**
   * A verdict whose signature has been checked.
   *
   * @param auditor The key that signed it.
   * @param verdict What it says.
   */
  public record Signed(Bytes auditor, Verdict verdict) {}

  private final Set<Bytes> auditors;
  private final int rememberedRuns;
  private final Duration deadline;
  private final InstantSource clock;
  private final Map<String, Signed> latest = new LinkedHashMap<>();

  /** The latest ended runs by id, the newest first. It is replaced whole. */
  private volatile Map<String, Optional<End>> ends = Map.of();

  /**
   * Keeps verdicts from these keys, on so many of the runs that were audited last, and expects each
   * within a deadline of its run's end.
   */
  public Verdicts(Set<Bytes> auditors, int rememberedRuns, Duration deadline, InstantSource clock) {
    this.auditors = Set.copyOf(auditors);
    this.rememberedRuns = rememberedRuns;
    this.deadline = deadline;
    this.clock = clock;
  }

  /** Whether anyone's verdict would count. */
  public boolean hasAuditors() {
    return !auditors.isEmpty();
  }

  /**
   * Takes a record of the audits topic.
   *
   * @throws Rejection if it is not a believed auditor's
   */
  public synchronized void observe(Envelope record) {
    Rejection.require(
        auditors.contains(record.signer()), Reason.FOREIGN, "the signer is not a known auditor");
    Verdict verdict = record.open(Topic.AUDITS);
    Signed before = latest.get(verdict.runId());
    // Going by the signed time keeps a copy of an old verdict from hiding a newer one.
    if (before == null || verdict.auditedAt().isAfter(before.verdict.auditedAt())) {
      latest.remove(verdict.runId());
      latest.put(verdict.runId(), new Signed(record.signer(), verdict));
    }
    if (latest.size() > rememberedRuns) {
      latest.remove(latest.keySet().iterator().next());
    }
  }

  /** The latest verdict on a run. */
  public synchronized Optional<Signed> on(String runId) {
    return Optional.ofNullable(latest.get(runId));
  }

  /** Takes in the runs that have ended since the last call, also under an earlier instance. */
  public void watch(RunQueue runQueue) {
    Map<String, Optional<End>> recent = new LinkedHashMap<>();
    try {
      for (RunQueue.Line line : runQueue.list(Long.MAX_VALUE, MOST_RUNS)) {
        if (line.phase() == RunStage.ENDED) {
          String id = line.run().id();
          Optional<End> end =
              Objects.requireNonNullElseGet(ends.get(id), () -> lookUp(runQueue, id));
          recent.put(id, end);
          // Runs take turns, so the rest ended earlier still.
          if (end.filter(known -> !isWatched(known)).isPresent()) {
            break;
          }
        }
      }
      ends = recent;
    } catch (Journal.Outage e) {
      // The queue's own loop reports an outage, and the next call tries again.
      LOG.debug("Cannot list the runs that have ended", e);
    }
  }

  private static Optional<End> lookUp(RunQueue runQueue, String id) {
    try {
      return End.of(runQueue.view(id));
    } catch (QueueRefusal gone) {
      LOG.warnf("Cannot watch for the verdict on run %s: %s", id, gone.getMessage());
      return Optional.empty();
    }
  }

  private boolean isWatched(End end) {
    return clock.instant().isBefore(end.at.plus(deadline).plus(WATCHED_AFTER_DEADLINE));
  }

  /** The recent runs that stand so, the newest first. */
  public List<String> recent(Standing standing) {
    return ends.entrySet().stream()
        .filter(run -> run.getValue().filter(this::isWatched).isPresent())
        .filter(run -> standing(run.getValue(), on(run.getKey())) == standing)
        .map(Map.Entry::getKey)
        .toList();
  }

  /** How any run stands, given its latest verdict. */
  public Standing standing(RunView run, Optional<Signed> signed) {
    return standing(End.of(run), signed);
  }

  private Standing standing(Optional<End> end, Optional<Signed> signed) {
    if (signed.isEmpty()) {
      boolean due =
          end.filter(known -> !clock.instant().isBefore(known.at.plus(deadline))).isPresent();
      return due && hasAuditors() ? Standing.OVERDUE : Standing.NOT_AUDITED;
    }
    Verdict verdict = signed.get().verdict();
    if (!verdict.holds()) {
      return Standing.FAILS;
    }
    // A pass vouches for one signed outcome, which must be the one that this operator shows.
    return end.map(End::digest).filter(verdict.outcome()::equals).isPresent()
        ? Standing.HOLDS
        : Standing.OTHER_OUTCOME;
  }
}
