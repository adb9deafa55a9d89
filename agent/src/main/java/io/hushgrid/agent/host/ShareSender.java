package io.hushgrid.agent.host;

import static java.util.Objects.requireNonNull;

import io.hushgrid.agent.flex.UnpackedQuestion;
import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Outbox;
import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.cohort.Cohort;
import io.hushgrid.protocol.cohort.Ring;
import io.hushgrid.protocol.crypto.Hash;
import io.hushgrid.protocol.crypto.Masks;
import io.hushgrid.protocol.query.Entries;
import io.hushgrid.protocol.query.QuestionLayout;
import io.hushgrid.protocol.run.Recorded;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Certificate;
import io.hushgrid.schemas.message.Query;
import io.hushgrid.schemas.message.Refusal;
import io.hushgrid.schemas.message.Share;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntPredicate;

/** Masks and sends the answers of the agents that this host runs, for one cohort. */
final class ShareSender {
  /** The most entries of plain answers that wait for their note at once: 32 MiB. */
  private static final int MAX_WAITING_ENTRIES = 4 << 20;

  private final Workers workers;
  private final AgentPolicy policy;
  private final RunLog run;
  private final GroupLog group;
  private final Cohort cohort;
  private final Ring ring;

  private final RunKeyChecks runKeys;
  private final Map<Integer, MaskedMember> members = new ConcurrentHashMap<>();

  private record MaskedMember(Respondent respondent, Masks masks) {}

  private record Answer(MaskedMember masking, long[] entries, Bytes hash) {}

  /** Checks what concerns every member alike, and throws a {@link Rejection} if that fails. */
  ShareSender(HostContext context, GroupLog group, RunKeyChecks runKeys) {
    this.run = group.run;
    this.group = group;
    this.cohort = group.cohort().orElseThrow();
    this.policy = context.policy();
    context.policy().check(cohort, run.announcement.terms().neighbours());
    cohort.certify(context.trust(), run.announcement.announcedAt());
    this.workers = context.workers();
    this.runKeys = runKeys;
    this.ring = new Ring(cohort, run.announcement.terms().neighbours());
  }

  boolean isOf(Cohort other) {
    return cohort.digest().equals(other.digest());
  }

  /** Derives the masks of a batch's members, and notes a refusal for each one that cannot go on. */
  void deriveMasks(EnrolledBatch batch) {
    Map<Integer, Refusal> refusals = new ConcurrentHashMap<>();
    workers
        .over(batch.members())
        .filter(member -> batch.refusalOf(member).isEmpty())
        .forEach(
            member ->
                cohort
                    .placeOf(member.agent().key())
                    .ifPresent(
                        place -> {
                          try {
                            Masks masks =
                                workers.timed(
                                    workers.keys, member.agent(), () -> masksOf(member, place));
                            members.put(
                                place,
                                new MaskedMember(
                                    workers.timed(
                                        workers.answers,
                                        member.agent(),
                                        () -> new Respondent(member, place, group, policy)),
                                    masks));
                          } catch (Rejection broken) {
                            refusals.put(
                                member.index(),
                                new Refusal(broken.reason().label(), group.round()));
                          }
                        }));
    batch.noteRefusals(refusals);
  }

  private Masks masksOf(EnrolledBatch.Member member, int place) {
    Cohort.Member listed = cohort.member(place);
    Certificate own = member.agent().credentials().certificate();
    Rejection.require(
        listed.certificate().members().equals(own.members()),
        Reason.BLOCK_INCOMPLETE,
        "the agent is listed in another block than its own");
    Rejection.require(
        listed.runKey().key().equals(member.runKey().publicKey()),
        Reason.FALSE_RUN_KEY,
        "the agent is listed with another key than it enrolled with");
    for (int partner : ring.partnersOf(place)) {
      runKeys.check(cohort.member(partner));
    }
    return ring.masksOf(place, member.runKey(), run.digest, run.protocol());
  }

  boolean isEmpty() {
    return members.isEmpty();
  }

  /** The respondent in a place, if this host runs one there. */
  Optional<Respondent> respondent(int place) {
    return Optional.ofNullable(members.get(place)).map(MaskedMember::respondent);
  }

  /**
   * Sends the shares of a batch's members in some places, each only after its answer is durably
   * noted.
   */
  void answer(
      EnrolledBatch batch,
      IntPredicate places,
      Recorded<Query> query,
      UnpackedQuestion question,
      Outbox outbox) {
    List<MaskedMember> answering =
        batch.members().stream()
            .filter(member -> batch.refusalOf(member).isEmpty())
            .flatMapToInt(member -> cohort.placeOf(member.agent().key()).stream())
            .filter(places)
            .mapToObj(place -> requireNonNull(members.get(place)))
            .toList();
    int atOnce =
        MAX_WAITING_ENTRIES
            / QuestionLayout.of(query.message().question(), run.horizon().periods()).length();
    for (int first = 0; first < answering.size(); first += atOnce) {
      List<MaskedMember> slice =
          answering.subList(first, Math.min(answering.size(), first + atOnce));
      List<Answer> answers =
          workers.over(slice).map(masking -> workOut(masking, query, question)).toList();
      workers.over(note(batch, query, answers)).forEach(answer -> send(answer, query, outbox));
    }
  }

  private Answer workOut(MaskedMember masking, Recorded<Query> query, UnpackedQuestion question) {
    long[] entries =
        workers.timed(
            workers.answers,
            masking.respondent.member.agent(),
            () -> masking.respondent.answer(query.message(), question));
    return new Answer(
        masking,
        entries,
        workers.timed(
            workers.masks,
            masking.respondent.member.agent(),
            () -> Hash.of("hushgrid/answer/v1").add(Entries.pack(entries)).finish()));
  }

  /**
   * Returns the answers that may be sent. A second, different one under a mask would expose both.
   */
  private static List<Answer> note(
      EnrolledBatch batch, Recorded<Query> query, List<Answer> answers) {
    List<Answer> safe = new ArrayList<>();
    Map<Integer, Bytes> hashes = new HashMap<>();
    Map<Integer, Refusal> refusals = new HashMap<>();
    for (Answer answer : answers) {
      EnrolledBatch.Member member = answer.masking.respondent.member;
      if (batch.answerOf(member, query.digest()).orElse(answer.hash).equals(answer.hash)) {
        hashes.put(member.index(), answer.hash);
        safe.add(answer);
      } else {
        refusals.put(
            member.index(), new Refusal(Reason.ROUND_REUSED.label(), query.message().round()));
      }
    }
    batch.noteRefusals(refusals);
    batch.noteAnswers(query.digest(), hashes);
    return safe;
  }

  private void send(Answer answer, Recorded<Query> query, Outbox outbox) {
    Respondent respondent = answer.masking.respondent;
    Bytes masked =
        workers.timed(
            workers.masks,
            respondent.member.agent(),
            () -> answer.masking.masks.hide(answer.entries, query.digest()));
    Share share =
        new Share(
            run.runId,
            query.message().round(),
            query.digest(),
            respondent.place,
            masked,
            group.number);
    Envelope signed =
        workers.timed(
            workers.signatures,
            respondent.member.agent(),
            () ->
                Envelope.sign(
                    Topic.SHARES,
                    run.protocol(),
                    share,
                    respondent.member.agent().credentials().key()));
    outbox.send(
        signed, run.runId, Cohort.partitionOf(respondent.place, run.announcement.partitions()));
  }

  void erase() {
    members.values().forEach(masking -> masking.masks.erase());
    members.clear();
  }
}
