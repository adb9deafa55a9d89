package io.hushgrid.agent.host;

import io.hushgrid.agent.flex.Flexibility;
import io.hushgrid.agent.flex.UnpackedQuestion;
import io.hushgrid.protocol.query.FixedPoint;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.Projection;
import io.hushgrid.schemas.message.Query;
import java.util.List;

/** One agent in one cohort: its place, its devices in the cohort's unit, and its iterate. */
final class Respondent {
  final EnrolledBatch.Member member;
  final int place;
  private final Flexibility flexibility;
  private final int periods;
  private int projectionsDone;
  private long[] lastIterate = {};

  Respondent(EnrolledBatch.Member member, int place, Horizon horizon, FixedPoint unit) {
    this.member = member;
    this.place = place;
    flexibility = member.household().flexibility(horizon, unit);
    periods = horizon.periods();
  }

  /** The plain answer to the run's latest query. Asking again gives the same. */
  long[] answer(Query query, UnpackedQuestion question, List<Projection> projections) {
    catchUp(projections);
    return query.question() instanceof Projection ? lastIterate : flexibility.answer(question);
  }

  AgentSchedule schedule(UnpackedQuestion settlement, List<Projection> projections) {
    catchUp(projections);
    return new AgentSchedule(
        member.agent().id(), flexibility.schedules(settlement), flexibility.shortfalls());
  }

  private void catchUp(List<Projection> projections) {
    while (projectionsDone < projections.size()) {
      lastIterate =
          flexibility.answer(UnpackedQuestion.of(projections.get(projectionsDone), periods));
      projectionsDone++;
    }
  }
}
