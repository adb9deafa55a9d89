package io.hushgrid.agent.host;

import static java.util.Objects.requireNonNull;

import io.hushgrid.agent.flex.UnpackedQuestion;
import io.hushgrid.protocol.Outbox;
import io.hushgrid.protocol.cohort.Cohort;
import io.hushgrid.protocol.run.Recorded;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Query;
import io.hushgrid.schemas.message.Refusal;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The hosted agents of one group in one run, as they answer its queries and read its settlement.
 */
final class GroupAnswers {
  final GroupLog group;
  final List<EnrolledBatch> batches = new ArrayList<>();
  private final HostContext context;
  private final RunLedger ledger;
  private final RunKeyChecks runKeys;
  private @Nullable ShareSender sender;
  private Bytes answered = Bytes.EMPTY;

  GroupAnswers(GroupLog group, HostContext context, RunLedger ledger) {
    this.group = group;
    this.context = context;
    this.ledger = ledger;
    runKeys = new RunKeyChecks(group.run.digest);
  }

  /**
   * Answers the latest query if that is due, and says whether any refusal may have been noted.
   *
   * @throws Rejection if the cohort or the query is one that no agent here accepts
   */
  boolean act(Outbox outbox) {
    Optional<Cohort> cohort = group.cohort();
    if (cohort.isEmpty() || (group.isClosed() && group.run.protocol().hasGroups())) {
      return false;
    }
    boolean sealed = sender == null || !sender.isOf(cohort.get());
    if (sealed) {
      eraseSender();
      ShareSender next = new ShareSender(context, group, runKeys);
      batches.forEach(next::deriveMasks);
      sender = next;
    }
    ShareSender current = requireNonNull(sender);
    boolean asked =
        !current.isEmpty()
            && group.query().isPresent()
            && answer(current, group.query().get(), outbox);
    return sealed || asked;
  }

  private boolean answer(ShareSender current, Recorded<Query> query, Outbox outbox) {
    boolean fresh = !query.digest().equals(answered);
    BitSet again = group.takeResends();
    if (!fresh && again.isEmpty()) {
      return false;
    }
    UnpackedQuestion question = group.unpack(query.message());
    context.policy().check(query.message(), question);
    if (ledger.allow(group, query.message(), query.digest(), question.points())) {
      batches.forEach(
          batch ->
              current.answer(batch, place -> fresh || again.get(place), query, question, outbox));
    }
    answered = query.digest();
    return true;
  }

  /**
   * Durably notes that those in the cohort refuse, while the host's other groups go on. A refusal
   * from an agent that was dropped would look like the cause of that.
   */
  void refuse(Refusal refusal) {
    Set<Bytes> concerned =
        group.concerned().stream().map(HostedAgent::key).collect(Collectors.toSet());
    for (EnrolledBatch batch : batches) {
      batch.noteRefusals(
          batch.members().stream()
              .filter(member -> concerned.contains(member.agent().key()))
              .filter(member -> batch.refusalOf(member).isEmpty())
              .collect(Collectors.toMap(EnrolledBatch.Member::index, member -> refusal)));
    }
    eraseSender();
  }

  /** The schedules of those who confirmed the settlement that the run has adopted. */
  List<AgentSchedule> adoptedSchedules() {
    Optional<Recorded<Query>> confirmation = group.adoptedConfirmation();
    if (confirmation.isEmpty()) {
      return List.of();
    }
    Cohort cohort = group.cohort().orElseThrow();
    UnpackedQuestion settlement = group.unpack(confirmation.get().message());
    Optional<ShareSender> current =
        Optional.ofNullable(sender).filter(present -> present.isOf(cohort));
    List<EnrolledBatch.Member> confirmed =
        batches.stream()
            .flatMap(
                batch ->
                    batch.members().stream()
                        .filter(
                            member ->
                                member.usable()
                                    && batch
                                        .answerOf(member, confirmation.get().digest())
                                        .isPresent()))
            .toList();
    return context
        .workers()
        .over(confirmed)
        .flatMap(
            member -> {
              int place = cohort.placeOf(member.agent().key()).orElseThrow();
              Respondent respondent =
                  current
                      .flatMap(present -> present.respondent(place))
                      .orElseGet(() -> new Respondent(member, place, group, context.policy()));
              return context
                  .workers()
                  .timed(
                      context.workers().answers,
                      member.agent(),
                      () -> respondent.schedule(settlement))
                  .stream();
            })
        .toList();
  }

  /** Overwrites their run keys and masks. */
  void erase() {
    eraseSender();
    batches.forEach(batch -> batch.members().forEach(member -> member.runKey().erase()));
    batches.clear();
  }

  private void eraseSender() {
    if (sender != null) {
      sender.erase();
      sender = null;
    }
  }
}
