package io.hushgrid.agent.host;

import static java.util.Objects.requireNonNull;

import io.hushgrid.agent.flex.UnpackedQuestion;
import io.hushgrid.agent.host.EnrolledBatch.Enrolled;
import io.hushgrid.agent.host.Workers.Work;
import io.hushgrid.agent.household.Households;
import io.hushgrid.agent.member.CertifiedCohort;
import io.hushgrid.agent.member.MaskedMember;
import io.hushgrid.agent.model.Commitment;
import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Outbox;
import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.cohort.Cohort;
import io.hushgrid.protocol.cohort.Waves;
import io.hushgrid.protocol.crypto.Hash;
import io.hushgrid.protocol.query.Curvature;
import io.hushgrid.protocol.query.DrawnCodec;
import io.hushgrid.protocol.query.Entries;
import io.hushgrid.protocol.query.SurveyCodec;
import io.hushgrid.protocol.run.Recorded;
import io.hushgrid.protocol.run.RunState;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Query;
import io.hushgrid.schemas.message.Question;
import io.hushgrid.schemas.message.Share;
import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The hosted members of one group in one run, as they answer its queries and read its settlement. A
 * query is checked, answered in plain by each member's households, noted, masked and signed by the
 * member, and sent.
 */
final class GroupAnswers {
  /** The most entries of plain answers that wait for their note at once: 32 MiB. */
  private static final int MAX_WAITING_ENTRIES = 4 << 20;

  /** A member that has its place in the cohort. */
  private record Placed(Enrolled enrolled, int place, MaskedMember member, Households households) {}

  private record Answer(Placed of, long[] entries, Bytes hash) {
    int index() {
      return of.enrolled.index();
    }
  }

  /** What one member has adopted, and the total that it confirmed in the query with this digest. */
  record Adopted(
      HostedMember member, List<AgentSchedule> schedules, double[] totalKw, Bytes confirmation) {}

  final GroupLog log;
  final List<EnrolledBatch> batches = new ArrayList<>();
  private final RunState run;
  private final HostContext context;
  private final Workers workers;
  private final RunLedger ledger;
  private final Map<Bytes, Placed> placed = new ConcurrentHashMap<>();
  private @Nullable CertifiedCohort certified;
  private Bytes answered = Bytes.EMPTY;

  GroupAnswers(GroupLog log, HostContext context, RunLedger ledger) {
    this.log = log;
    this.context = context;
    this.ledger = ledger;
    run = log.run;
    workers = context.workers();
  }

  /**
   * Answers the latest query if that is due, and says whether any refusal may have been noted.
   *
   * @throws Rejection if the cohort or the query is one that no agent here accepts
   */
  boolean act(Outbox outbox) {
    Cohort cohort = log.cohort().orElse(null);
    if (cohort == null || (log.isClosed() && run.protocol().hasGroups())) {
      return false;
    }
    boolean sealed = !hasJoined(cohort);
    if (sealed) {
      join(cohort);
    }
    boolean asked =
        !placed.isEmpty() && log.query().isPresent() && answer(log.query().get(), outbox);
    return sealed || asked;
  }

  private boolean hasJoined(Cohort cohort) {
    return certified != null && certified.is(cohort);
  }

  /** Derives the members' masks, and notes a refusal for each one that cannot go on. */
  private void join(Cohort cohort) {
    CertifiedCohort earlier = certified;
    leaveCohort();
    context.policy().check(cohort, run.announcement().terms().neighbours());
    CertifiedCohort next = new CertifiedCohort(run, log.number, context.trust(), earlier);
    Instant announcedAt = run.announcement().announcedAt();
    long certifiedGateways =
        context
            .trust()
            .holding(announcedAt)
            .filter(block -> !block.isPool() && block.group() == log.number)
            .mapToLong(block -> block.members().size())
            .sum();
    boolean enoughGateways =
        context.policy().hasEnoughGateways(cohort, certifiedGateways, run.protocol());
    for (EnrolledBatch batch : batches) {
      batch.forEachWilling(
          log.round(),
          one ->
              cohort
                  .placeOf(one.hosted().key())
                  .ifPresent(
                      place -> {
                        Rejection.require(
                            enoughGateways || one.hosted().isPool(),
                            Reason.COHORT_TOO_SMALL,
                            "it has too few of its group's gateways");
                        place(one, place, next);
                      }));
    }
    certified = next;
  }

  private void place(Enrolled one, int place, CertifiedCohort cohort) {
    MaskedMember member =
        workers.timed(Work.KEYS, one.hosted(), () -> cohort.mask(one.member(), place));
    placed.put(one.hosted().key(), new Placed(one, place, member, householdsOf(one)));
  }

  private Households householdsOf(Enrolled one) {
    Cohort cohort = log.cohort().orElseThrow();
    Cohort.Member listed = cohort.member(cohort.placeOf(one.hosted().key()).orElseThrow());
    int stated = Math.max(1, listed.runKey().agents());
    Households.InCohort inCohort =
        new Households.InCohort(
            cohort.fixedPoint(),
            Curvature.mostNarrow(run.protocol(), cohort.size()),
            stated,
            one.hosted().isPool()
                ? new PoolWaves(one, stated)
                : index -> log.waveOf(listed.certificate()));
    return workers.timed(
        Work.ANSWERS,
        one.hosted(),
        () ->
            new Households(
                one.households(),
                context.conditionsOf(run),
                inCohort,
                workers.spreadFor(one.hosted())));
  }

  private boolean answer(Recorded<Query> query, Outbox outbox) {
    boolean fresh = !query.digest().equals(answered);
    BitSet again = log.takeResends();
    if (!fresh && again.isEmpty()) {
      return false;
    }
    Question asked = query.message().question();
    UnpackedQuestion question = log.unpack(asked);
    context.policy().check(question);
    if (ledger.allow(run, log.number, query, question.points())) {
      int atOnce = MAX_WAITING_ENTRIES / question.codec().length();
      for (EnrolledBatch batch : batches) {
        List<Placed> due =
            batch.willing().stream()
                .map(one -> placed.get(one.hosted().key()))
                .filter(one -> one != null && (fresh || again.get(one.place)))
                .toList();
        for (int first = 0; first < due.size(); first += atOnce) {
          List<Placed> slice = due.subList(first, Math.min(due.size(), first + atOnce));
          List<Answer> answers =
              workers.over(slice).map(one -> workOut(one, asked.stage(), question)).toList();
          noteAndSend(batch, query, answers, outbox);
        }
      }
    }
    answered = query.digest();
    return true;
  }

  private Answer workOut(Placed one, Question.Stage stage, UnpackedQuestion question) {
    Cohort cohort = log.cohort().orElseThrow();
    long[] entries =
        question.codec() instanceof DrawnCodec drawn
            ? drawn.write(
                requireNonNull(one.enrolled.frozen().metered())
                    .amounts(cohort.member(one.place).runKey().agents()),
                cohort.fixedPoint())
            : ask(one.enrolled, one.households, own -> own.answer(stage, question));
    question.codec().survey().ifPresent(survey -> addStanding(one, survey, entries));
    return new Answer(one, entries, hashOf(one.enrolled, entries));
  }

  private Bytes hashOf(Enrolled one, long[] entries) {
    return workers.timed(
        Work.MASKS,
        one.hosted(),
        () -> Hash.of("hushgrid/answer/v1").add(Entries.pack(entries)).finish());
  }

  /**
   * A block adds its last totals whole or not at all. If one member alone had adopted a plan, the
   * change in the sum would be its own schedule.
   */
  private void addStanding(Placed one, SurveyCodec survey, long[] entries) {
    Cohort cohort = log.cohort().orElseThrow();
    if (cohort.followsWithItsBlock(one.place)) {
      survey.addStanding(entries, cohort.fixedPoint(), one.enrolled.frozen().standingKw());
    }
  }

  /**
   * Asks a member's households once they have caught up. Of its secrets, only the seed reaches
   * them.
   */
  private <T> T ask(Enrolled one, Households households, Function<Households, T> asking) {
    boolean few = log.cohort().orElseThrow().headcount().agents() < Waves.FEW_AGENTS;
    return workers.timed(
        Work.ANSWERS,
        one.hosted(),
        () -> {
          households.catchUp(
              log.waves().stream()
                  .map(
                      wave ->
                          new Commitment(
                              wave, few, one.member().seed(wave), context.policy().candidates()))
                  .toList(),
              log.iterations());
          return asking.apply(households);
        });
  }

  /** Only an answer that is durably noted is masked. */
  private void noteAndSend(
      EnrolledBatch batch, Recorded<Query> query, List<Answer> answers, Outbox outbox) {
    batch.noteAnswers(
        query, answers.stream().collect(Collectors.toMap(Answer::index, Answer::hash)));
    workers
        .over(answers)
        .filter(answer -> batch.answerOf(answer.index(), query.digest()).equals(answer.hash))
        .forEach(answer -> send(answer.of, query, answer.entries, outbox));
  }

  private void send(Placed one, Recorded<Query> query, long[] entries, Outbox outbox) {
    HostedMember agent = one.enrolled.hosted();
    Share share = workers.timed(Work.MASKS, agent, () -> one.member.share(query, entries));
    Envelope signed = workers.timed(Work.SIGNATURES, agent, () -> one.member.signed(share));
    outbox.send(
        signed, run.runId(), Cohort.partitionOf(one.place, run.announcement().partitions()));
  }

  /**
   * Durably notes that those in the cohort refuse, while the host's other groups go on. A refusal
   * from an agent that was dropped would look like the cause of that.
   */
  void refuse(Rejection broken) {
    Set<Bytes> concerned =
        log.concerned().stream().map(HostedMember::key).collect(Collectors.toSet());
    for (EnrolledBatch batch : batches) {
      batch.forEachWilling(
          log.round(),
          one -> {
            if (concerned.contains(one.hosted().key())) {
              throw broken;
            }
          });
    }
    leaveCohort();
  }

  /** The schedules of those who confirmed the settlement that the run has adopted. */
  List<Adopted> adopted() {
    Recorded<Query> confirmation = log.adoptedConfirmation().orElse(null);
    if (confirmation == null) {
      return List.of();
    }
    UnpackedQuestion settlement = log.unpack(confirmation.message().question());
    List<Adopted> adopted = new ArrayList<>();
    for (EnrolledBatch batch : batches) {
      adopted.addAll(
          workers
              .over(batch.members)
              .flatMap(
                  one ->
                      adoptedBy(
                          one,
                          batch.answerOf(one.index(), confirmation.digest()),
                          settlement,
                          confirmation.digest())
                          .stream())
              .toList());
    }
    return adopted;
  }

  /**
   * What a member adopts.
   *
   * @param noted the hash of its answer to the confirmation; empty if it gave none
   */
  private Optional<Adopted> adoptedBy(
      Enrolled one, Bytes noted, UnpackedQuestion settlement, Bytes confirmation) {
    if (noted.equals(Bytes.EMPTY)) {
      return Optional.empty();
    }
    // After a restart, a plan may be adopted in a cohort that this process has never joined.
    Placed known = hasJoined(log.cohort().orElseThrow()) ? placed.get(one.hosted().key()) : null;
    Households households = known == null ? householdsOf(one) : known.households;
    // A host that restarts under another policy replays other moves than those that it confirmed.
    if (log.hasCandidates()
        && !noted.equals(
            hashOf(
                one,
                ask(
                    one,
                    households,
                    own -> own.answer(Question.Stage.CONFIRMATION, settlement))))) {
      return Optional.empty();
    }
    Households.Plans plans = ask(one, households, own -> own.plans(settlement));
    List<AgentSchedule> schedules =
        plans.byId().entrySet().stream()
            .map(
                plan ->
                    new AgentSchedule(
                        plan.getKey(), plan.getValue().schedules(), plan.getValue().shortfalls()))
            .toList();
    return Optional.of(new Adopted(one.hosted(), schedules, plans.totalKw(), confirmation));
  }

  /** Overwrites their run keys and masks. */
  void erase() {
    leaveCohort();
    batches.forEach(batch -> batch.members.forEach(one -> one.member().erase()));
    batches.clear();
  }

  private void leaveCohort() {
    placed.values().forEach(one -> one.member.erase());
    placed.clear();
    certified = null;
  }
}
