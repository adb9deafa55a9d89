package io.hushgrid.operator.service.queue;

import io.hushgrid.operator.rolling.PlanInForce;
import io.hushgrid.operator.run.Run;
import io.hushgrid.result.RunResult;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Purpose;
import io.hushgrid.schemas.message.Absence;
import io.hushgrid.schemas.message.Announcement;
import io.hushgrid.schemas.message.Bookmark;
import io.hushgrid.schemas.message.Ended;
import io.hushgrid.schemas.message.ExpectedPool;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Submitted;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/**
 * A run at one moment. Nothing changes it afterwards.
 *
 * @param request What was asked for.
 * @param phase Where it stands.
 * @param result Its bounds, its plan and its outcome, so far.
 * @param ahead How many runs must end before it starts.
 * @param membersHeard How many gateways and pools have enrolled or refused.
 * @param agentsHeard How many households they are known to answer for.
 * @param from Where its records begin; empty if it has not started.
 * @param outcomeDigest The digest of the record that ended it; empty if there is none.
 */
public record RunView(
    Submitted request,
    RunStage phase,
    RunResult result,
    int ahead,
    int membersHeard,
    int agentsHeard,
    List<Bookmark> from,
    Bytes outcomeDigest) {
  /** The run's id. */
  public String id() {
    return result.runId();
  }

  /** What it is for. */
  public Purpose purpose() {
    return request.terms().purpose();
  }

  /** How it ended, if it has. */
  public Optional<Outcome> outcome() {
    return result.outcome();
  }

  /** How many households it expects. A pool counts with the last number that it gave. */
  public int agentsExpected() {
    Announcement run = result.announcement();
    int announced =
        run.fleetSize() + run.expected().pools().stream().mapToInt(ExpectedPool::agents).sum();
    return outcome()
        .map(ended -> ended.turnout().agents() + ended.turnout().agentsLeftOut())
        .orElse(run.expected().pools().isEmpty() ? announced : Math.max(announced, agentsHeard));
  }

  /** How many gateways and pools it expects. */
  public int membersExpected() {
    if (!request.terms().protocol().hasPools()) {
      return agentsExpected();
    }
    Announcement run = result.announcement();
    return outcome()
        .map(Outcome::turnout)
        .map(
            turnout ->
                turnout.members() + turnout.missing().stream().mapToInt(Absence::members).sum())
        .orElse(run.fleetSize() + run.expected().pools().size());
  }

  /** Whether it was cancelled, so that it says nothing of who would have taken part. */
  public boolean wasCancelled() {
    return outcome()
        .map(Outcome::reason)
        .filter(why -> why.equals(Run.CANCELLED) || why.startsWith(Run.MADE_WAY))
        .isPresent();
  }

  /** The plan that it ended with, if that was meant to be followed. */
  public Optional<PlanInForce> planToFollow() {
    return outcome()
        .filter(unused -> purpose().isAdopted())
        .map(Outcome::plan)
        .map(plan -> new PlanInForce(request.grid(), plan));
  }

  /** Whether agents follow its plan: it has one to follow, which came in time. */
  public boolean isAdopted() {
    return planToFollow().isPresent() && !horizonWasOver();
  }

  /** Whether it has ended, and did so only after its horizon. */
  public boolean horizonWasOver() {
    return outcome()
        .filter(ended -> !ended.endedAt().isBefore(request.grid().horizon().end()))
        .isPresent();
  }

  static RunView unannounced(RunIndex.OpenRequest open, int ahead) {
    Submitted request = open.request();
    RunStage phase = open.started() ? RunStage.ENROLLING : RunStage.QUEUED;
    RunResult result = new RunResult(open.id(), heading(request, request.at()));
    return new RunView(request, phase, result, ahead, 0, 0, open.from(), Bytes.EMPTY);
  }

  static RunView of(String id, Ended ended) {
    Announcement heading =
        heading(
            ended.request(),
            Objects.requireNonNullElse(ended.announcedAt(), ended.outcome().endedAt()));

    return new RunView(
        ended.request(),
        RunStage.ENDED,
        RunResult.ended(id, heading, ended.history(), ended.outcome()),
        0,
        ended.request().terms().protocol().hasPools()
            ? ended.outcome().turnout().members()
            : ended.outcome().turnout().agents(),
        ended.outcome().turnout().agents(),
        ended.from(),
        ended.outcomeDigest());
  }

  /**
   * What a result takes from an announcement: the grid, the terms and the time. It names no party.
   */
  private static Announcement heading(Submitted request, Instant at) {
    return new Announcement(
        at, at.plus(Run.LIFETIME), request.grid(), request.terms(), Bytes.EMPTY, Bytes.EMPTY, 0, 0);
  }
}
