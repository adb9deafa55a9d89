package io.hushgrid.result;

import io.hushgrid.protocol.cohort.Cohort;
import io.hushgrid.protocol.run.Recorded;
import io.hushgrid.protocol.run.RunState;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Announcement;
import io.hushgrid.schemas.message.Baseline;
import io.hushgrid.schemas.message.CutRecord;
import io.hushgrid.schemas.message.CutsAdded;
import io.hushgrid.schemas.message.ExtremePoints;
import io.hushgrid.schemas.message.FarthestPoints;
import io.hushgrid.schemas.message.MasterSolved;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.PlanFound;
import io.hushgrid.schemas.message.Prices;
import io.hushgrid.schemas.message.Progress;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A run's figures, while it runs and once it has ended. It follows a {@link RunState} and the cuts
 * topic. Not safe to share between threads.
 */
public final class RunResult {
  private final String runId;
  private final Announcement announcement;
  private final List<Bounds> history = new ArrayList<>();
  private final Set<String> warnings = new LinkedHashSet<>();
  private @Nullable Outcome outcome;
  private @Nullable Plan best;
  private Instant latest;
  private int rounds;
  private int masterSolves;
  private int cuts;
  private int agents;
  private List<Bytes> cohorts = List.of();
  private @Nullable Method method;
  private @Nullable Baseline idleBaseline;

  /**
   * The bounds on the least cost after a round.
   *
   * @param round The round.
   * @param seconds The time since the announcement.
   * @param lower No plan costs less; null before the first bound.
   * @param upper The cost of the best plan in hand; null before the first.
   */
  public record Bounds(int round, double seconds, @Nullable Double lower, @Nullable Double upper) {
    /** Their distance as a fraction of max(1, |upper|), once there are both. */
    public OptionalDouble gap() {
      return lower == null || upper == null
          ? OptionalDouble.empty()
          : OptionalDouble.of(Math.max(0, upper - lower) / Math.max(1, Math.abs(upper)));
    }

    boolean sameAs(Bounds other) {
      return Objects.equals(lower, other.lower) && Objects.equals(upper, other.upper);
    }
  }

  /** A run that has only been announced. */
  public RunResult(String runId, Announcement announcement) {
    this.runId = runId;
    this.announcement = announcement;
    this.latest = announcement.announcedAt();
  }

  /** A run that has ended, from what was kept of it. */
  public static RunResult ended(
      String runId, Announcement announcement, List<Bounds> history, Outcome outcome) {
    RunResult result = new RunResult(runId, announcement);
    result.history.addAll(history);
    result.outcome = outcome;
    return result;
  }

  /** The run as it stands, for another thread to read. */
  public RunResult copy() {
    RunResult copy = new RunResult(runId, announcement);
    copy.history.addAll(history);
    copy.warnings.addAll(warnings);
    copy.outcome = outcome;
    copy.best = best;
    copy.latest = latest;
    copy.rounds = rounds;
    copy.masterSolves = masterSolves;
    copy.cuts = cuts;
    copy.agents = agents;
    copy.method = method;
    copy.idleBaseline = idleBaseline;
    return copy;
  }

  /** Catches up with what the operator has said. */
  public void follow(RunState run) {
    Map<Integer, Cohort> present = run.cohorts();
    // A plan for earlier cohorts does not split among these.
    List<Bytes> digests = present.values().stream().map(Cohort::digest).toList();
    best = digests.equals(cohorts) ? best : null;
    cohorts = digests;
    agents = present.values().stream().mapToInt(Cohort::size).sum();
    rounds = run.round();
    present.keySet().stream()
        .limit(1)
        .flatMap(group -> run.group(group).query().stream())
        .map(query -> query.message().question())
        .forEach(
            question -> {
              if (question instanceof Prices) {
                method = Method.NEWTON;
              } else if (question instanceof ExtremePoints || question instanceof FarthestPoints) {
                method = Method.CHAIN;
              }
            });
    outcome = run.outcome().map(Recorded::message).orElse(null);
  }

  /** Takes the run's next record of the cuts topic. */
  public void add(CutRecord record) {
    if (record.event() instanceof CutsAdded added) {
      cuts += added.cuts().size();
    } else if (record.event() instanceof MasterSolved) {
      masterSolves++;
    } else if (record.event() instanceof PlanFound found) {
      best = found.plan();
    } else if (record.event() instanceof Progress progress) {
      latest = progress.at();
      Bounds bounds =
          new Bounds(
              record.round(), secondsUntil(latest), progress.lowerBound(), progress.upperBound());
      int size = history.size();
      // The paper's method takes thousands of rounds between moves; keep each stretch's two ends.
      if (size >= 2
          && bounds.sameAs(history.get(size - 1))
          && bounds.sameAs(history.get(size - 2))) {
        history.remove(size - 1);
      }
      history.add(bounds);
    }
  }

  /** Notes something amiss that no record has a field for, unless it has been noted. */
  public void warn(String clause) {
    warnings.add(clause);
  }

  /** Those notes, in their order. Only the process that drove the run has them. */
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  /** The run's id. */
  public String runId() {
    return runId;
  }

  /** The record that opened the run. */
  public Announcement announcement() {
    return announcement;
  }

  /** How the run ended, if it has. */
  public Optional<Outcome> outcome() {
    return Optional.ofNullable(outcome);
  }

  /** The method in use, which is auto until that has chosen. */
  public Method method() {
    Method chosen = outcome == null ? method : outcome.effort().method();
    return chosen == null ? announcement.terms().method() : chosen;
  }

  /**
   * The same run, compared with batteries that idle and thermostats that hold their level. Only a
   * process that holds every device knows that baseline.
   */
  public RunResult comparedWith(Baseline idle) {
    RunResult copy = copy();
    copy.idleBaseline = idle;
    return copy;
  }

  /** That baseline, if it is known. */
  public Optional<Baseline> idleBaseline() {
    return Optional.ofNullable(idleBaseline);
  }

  /** The status's label, or {@code running}. */
  public String status() {
    return outcome == null ? "running" : outcome.status().label();
  }

  /** The adopted plan; or, while the run goes on, the best in hand. */
  public Optional<Plan> plan() {
    return Optional.ofNullable(outcome == null ? best : outcome.plan());
  }

  /** The latest bounds, which are the final ones once the run has ended. */
  public Bounds bounds() {
    if (outcome != null) {
      return new Bounds(
          outcome.effort().rounds(),
          seconds(),
          outcome.proven().lowerBound(),
          plan().map(Plan::cost).orElse(null));
    }
    return history.isEmpty() ? new Bounds(0, 0, null, null) : history.get(history.size() - 1);
  }

  /** The bounds round by round. Of a stretch in which they stand still, only its ends are kept. */
  public List<Bounds> history() {
    return List.copyOf(history);
  }

  /** The secure sums asked for. */
  public int rounds() {
    return outcome == null ? rounds : outcome.effort().rounds();
  }

  /** The solves of the master problem with its integers free. */
  public int masterSolves() {
    return outcome == null ? masterSolves : outcome.effort().masterSolves();
  }

  /** The cuts that entered the master problem. */
  public int cuts() {
    return outcome == null ? cuts : outcome.effort().cuts();
  }

  /** The size of the latest cohorts. */
  public int agents() {
    return outcome == null ? agents : outcome.turnout().agents();
  }

  /** The time from the announcement to the end, or to the latest round. */
  public double seconds() {
    return secondsUntil(outcome == null ? latest : outcome.endedAt());
  }

  private double secondsUntil(Instant time) {
    return Duration.between(announcement.announcedAt(), time).toMillis() / 1000.0;
  }
}
