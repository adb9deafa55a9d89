package io.hushgrid.result;

import io.hushgrid.protocol.cohort.Cohort;
import io.hushgrid.protocol.query.QuestionCodec;
import io.hushgrid.protocol.run.Recorded;
import io.hushgrid.protocol.run.RunState;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Announcement;
import io.hushgrid.schemas.message.Baseline;
import io.hushgrid.schemas.message.CutRecord;
import io.hushgrid.schemas.message.CutsAdded;
import io.hushgrid.schemas.message.MasterSolved;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.PlanFound;
import io.hushgrid.schemas.message.Progress;
import io.hushgrid.schemas.message.RoundBounds;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A run's figures, while it runs and once it has ended. It follows a {@link RunState} and the cuts
 * topic. Not safe to share between threads.
 */
public final class RunResult {
  private final String runId;
  private final Announcement announcement;
  private final List<RoundBounds> history = new ArrayList<>();
  private final Set<String> warnings = new LinkedHashSet<>();
  private @Nullable Outcome outcome;
  private @Nullable Plan best;
  private Instant latest;
  private int rounds;
  private int masterSolves;
  private int cuts;
  private int agents;
  private int members;
  private List<Bytes> cohorts = List.of();
  private @Nullable Method method;
  private @Nullable Baseline idleBaseline;

  /** A run that has only been announced. */
  public RunResult(String runId, Announcement announcement) {
    this.runId = runId;
    this.announcement = announcement;
    this.latest = announcement.announcedAt();
  }

  /** A run that has ended, from what was kept of it. */
  public static RunResult ended(
      String runId, Announcement announcement, List<RoundBounds> history, Outcome outcome) {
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
    copy.members = members;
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
    agents = present.values().stream().mapToInt(cohort -> cohort.headcount().agents()).sum();
    members = present.values().stream().mapToInt(Cohort::size).sum();
    rounds = run.round();
    // The groups are asked alike, so the first one's question shows what auto has chosen.
    if (announcement.terms().method() == Method.AUTO) {
      int periods = announcement.grid().horizon().periods();
      present.keySet().stream()
          .findFirst()
          .flatMap(group -> run.group(group).query())
          .flatMap(query -> QuestionCodec.of(query.message().question(), periods).chosenMethod())
          .ifPresent(chosen -> method = chosen);
    }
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
      RoundBounds bounds =
          new RoundBounds(
              record.round(), timeUntil(latest), progress.lowerBound(), progress.upperBound());
      int size = history.size();
      // The paper's method takes thousands of rounds between moves; keep each stretch's two ends.
      if (size >= 2
          && areSame(bounds, history.get(size - 1))
          && areSame(bounds, history.get(size - 2))) {
        history.remove(size - 1);
      }
      history.add(bounds);
    }
  }

  private static boolean areSame(RoundBounds one, RoundBounds other) {
    return Objects.equals(one.lowerBound(), other.lowerBound())
        && Objects.equals(one.upperBound(), other.upperBound());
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
  public RoundBounds bounds() {
    if (outcome != null) {
      return new RoundBounds(
          outcome.effort().rounds(),
          timeUntil(outcome.endedAt()),
          outcome.proven().lowerBound(),
          plan().map(Plan::cost).orElse(null));
    }
    return history.isEmpty()
        ? new RoundBounds(0, Duration.ZERO, null, null)
        : history.get(history.size() - 1);
  }

  /** The bounds round by round. Of a stretch in which they stand still, only its ends are kept. */
  public List<RoundBounds> history() {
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

  /** The gateways and pools in the latest cohorts. */
  public int members() {
    return outcome == null
        ? members
        : announcement.terms().protocol().hasPools() ? outcome.turnout().members() : agents();
  }

  /** The households in the latest cohorts. */
  public int agents() {
    return outcome == null ? agents : outcome.turnout().agents();
  }

  /** The time from the announcement to the end, or to the latest round. */
  public double seconds() {
    return timeUntil(outcome == null ? latest : outcome.endedAt()).toMillis() / 1000.0;
  }

  private Duration timeUntil(Instant time) {
    return Duration.between(announcement.announcedAt(), time);
  }
}
