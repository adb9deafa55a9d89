package io.hushgrid.agent.host;

import io.hushgrid.agent.device.RunConditions;
import io.hushgrid.agent.flex.Flexibility;
import io.hushgrid.agent.flex.PricedAnswers;
import io.hushgrid.agent.flex.UnpackedQuestion;
import io.hushgrid.agent.priced.Commitment;
import io.hushgrid.protocol.cohort.Cohort;
import io.hushgrid.protocol.cohort.Waves;
import io.hushgrid.protocol.crypto.Hash;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Projection;
import io.hushgrid.schemas.message.Query;
import io.hushgrid.schemas.message.Wave;
import java.util.List;
import java.util.Optional;

/**
 * One agent in one cohort: its place, its devices in the cohort's unit, its pattern and its
 * iterate.
 */
final class Respondent {
  final EnrolledBatch.Member member;
  final int place;
  private final GroupLog group;
  private final Cohort cohort;
  private final RunConditions conditions;
  private Flexibility flexibility;
  private Optional<Wave> committedIn = Optional.empty();
  private int projectionsDone;
  private long[] lastIterate = {};

  Respondent(EnrolledBatch.Member member, int place, GroupLog group, AgentPolicy policy) {
    this.member = member;
    this.place = place;
    this.group = group;
    cohort = group.cohort().orElseThrow();
    conditions =
        RunConditions.of(
            group.run.announcement.grid(), group.run.announcement.terms(), policy.stayStep());
    flexibility = member.household().flexibility(conditions, cohort.fixedPoint(), null);
  }

  /** The plain answer to the group's latest query. Asking again gives the same. */
  long[] answer(Query query, UnpackedQuestion question) {
    catchUp();
    return query.question() instanceof Projection ? lastIterate : flexibility.answer(question);
  }

  /** Its part of a settlement, unless a device cannot follow that. */
  Optional<AgentSchedule> schedule(UnpackedQuestion settlement) {
    catchUp();
    return Optional.of(flexibility.plan(settlement))
        .filter(PricedAnswers.Planned::followable)
        .map(
            planned ->
                new AgentSchedule(member.agent().id(), planned.schedules(), planned.shortfalls()));
  }

  private void catchUp() {
    Optional<Wave> wave = group.waveOf(cohort.member(place).certificate());
    if (!wave.equals(committedIn)) {
      committedIn = wave;
      flexibility =
          member
              .household()
              .flexibility(
                  conditions, cohort.fixedPoint(), wave.map(this::commitment).orElse(null));
    }
    List<Projection> projections = group.projections();
    while (projectionsDone < projections.size()) {
      lastIterate =
          flexibility.answer(
              UnpackedQuestion.of(
                  projections.get(projectionsDone), conditions.horizon().periods()));
      projectionsDone++;
    }
  }

  /**
   * The seed follows from the run key, so it is secret, outlasts a restart and is erased with the
   * run.
   */
  private Commitment commitment(Wave wave) {
    Bytes seed =
        Hash.of("hushgrid/pattern/v2")
            .add(Bytes.adopt(member.runKey().exportSecret()))
            .add(wave.draw())
            .finish();
    return new Commitment(wave, cohort.size() < Waves.FEW_AGENTS, seed.buffer().getLong());
  }
}
