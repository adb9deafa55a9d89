package io.hushgrid.agent.host;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.flex.UnpackedQuestion;
import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Outbox;
import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.cohort.Cohort;
import io.hushgrid.protocol.identity.Credentials;
import io.hushgrid.protocol.run.Recorded;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.EnrolmentEvent;
import io.hushgrid.schemas.message.EnrolmentRecord;
import io.hushgrid.schemas.message.Query;
import io.hushgrid.schemas.message.Refusal;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The hosted agents' part in one run. Each step is stored before anything is sent, and what has
 * been sent is remembered in memory alone, so a restart sends the same records again.
 */
final class Participation {
  final RunLog run;
  private final HostContext context;
  private final RunLedger ledger;
  private final StoredSchedules storedSchedules;
  private final RunKeyChecks runKeys;
  private final List<EnrolledBatch> batches = new ArrayList<>();
  private final Set<String> refusalsSent = new HashSet<>();
  private boolean loaded;
  private boolean enrolled;
  private boolean followedWhileOpen;
  private boolean withdrawn;
  private @Nullable ShareSender sender;
  private Bytes answered = Bytes.EMPTY;

  Participation(
      RunLog run, HostContext context, RunLedger ledger, StoredSchedules storedSchedules) {
    this.run = run;
    this.context = context;
    this.ledger = ledger;
    this.storedSchedules = storedSchedules;
    this.runKeys = new RunKeyChecks(run.digest);
  }

  /** Whether its end calls for anything. That of a run from before the process began does not. */
  boolean needsFinishing() {
    return followedWhileOpen || ledger.isOpen(run.digest);
  }

  /** Does what an open run calls for. */
  void act(Outbox outbox) {
    followedWhileOpen = true;
    if (withdrawn) {
      return;
    }
    Optional<RunLedger.Entry> entry = ledger.find(run.digest);
    if (entry.isPresent() && entry.get().closed()) {
      withdraw(entry.get().refusal(), outbox);
    } else if (run.breach().isPresent()) {
      withdraw(run.breach().get(), outbox);
    } else {
      try {
        if (entry.isPresent() || admit()) {
          takePart(outbox);
        }
      } catch (Rejection broken) {
        withdraw(new Refusal(broken.reason().label(), run.round()), outbox);
      }
    }
  }

  private boolean admit() {
    if (!run.isEnrolling()) {
      Rejection.require(
          run.cohort().isEmpty() || concerned().isEmpty(),
          Reason.FALSE_RUN_KEY,
          "the cohort lists an agent that holds no key for this run");
      return false;
    }
    Rejection.require(
        run.announcement.authority().equals(context.trust().authority()),
        Reason.UNCERTIFIED,
        "the run names another authority");
    Rejection.require(
        !context.trust().isStale(context.clock().instant()),
        Reason.REVOCATIONS_STALE,
        "the revocation list has expired");
    context.policy().check(run.announcement, context.clock().instant());
    ledger.admit(run.digest, run.announcement.expiresAt());
    return true;
  }

  private void takePart(Outbox outbox) {
    load();
    if (run.isEnrolling() && !enrolled) {
      enrol(outbox);
      enrolled = true;
    }
    if (run.cohort().isPresent()) {
      ShareSender current = senderFor(run.cohort().get(), outbox);
      if (!current.isEmpty()) {
        run.query().ifPresent(query -> answer(current, query, outbox));
      }
    }
  }

  private void answer(ShareSender current, Recorded<Query> query, Outbox outbox) {
    boolean fresh = !query.digest().equals(answered);
    BitSet again = run.takeResends();
    if (fresh || !again.isEmpty()) {
      UnpackedQuestion question = run.unpack(query.message());
      if (ledger.allow(run.digest, query.message(), query.digest(), question.points())) {
        batches.forEach(
            batch ->
                current.answer(batch, place -> fresh || again.get(place), query, question, outbox));
        sendNotedRefusals(outbox);
      }
      answered = query.digest();
    }
  }

  private void load() {
    while (!loaded) {
      EnrolledBatch.load(context, run, batches.size())
          .ifPresentOrElse(batches::add, () -> loaded = true);
    }
  }

  private void enrol(Outbox outbox) {
    Set<String> frozen =
        batches.stream()
            .flatMap(batch -> batch.members().stream())
            .map(member -> member.agent().id())
            .collect(Collectors.toSet());
    List<HostedAgent> rest =
        context.agents().values().stream().filter(agent -> !frozen.contains(agent.id())).toList();
    batches.forEach(batch -> sendRunKeys(batch, outbox));
    for (int first = 0; first < rest.size(); first += EnrolledBatch.MAX_AGENTS) {
      EnrolledBatch batch =
          EnrolledBatch.freeze(
              context,
              run,
              batches.size(),
              rest.subList(first, Math.min(rest.size(), first + EnrolledBatch.MAX_AGENTS)));
      batches.add(batch);
      sendRunKeys(batch, outbox);
    }
    sendNotedRefusals(outbox);
  }

  private void sendRunKeys(EnrolledBatch batch, Outbox outbox) {
    Map<Integer, Refusal> refusals = new ConcurrentHashMap<>();
    context
        .workers()
        .over(batch.members())
        .filter(member -> batch.refusalOf(member).isEmpty())
        .forEach(
            member -> {
              Credentials credentials = member.agent().credentials();
              try {
                context.trust().check(credentials.certificate(), run.announcement.announcedAt());
                send(
                    member.agent(),
                    Workers.timed(
                        context.workers().signatures,
                        () -> credentials.sign(member.runKey().publicKey(), run.digest)),
                    outbox);
              } catch (Rejection broken) {
                refusals.put(member.index(), new Refusal(broken.reason().label(), 0));
              }
            });
    batch.noteRefusals(refusals);
  }

  private ShareSender senderFor(Cohort cohort, Outbox outbox) {
    if (sender != null && sender.isOf(cohort)) {
      return sender;
    }
    eraseSender();
    ShareSender next = new ShareSender(context, run, cohort, runKeys);
    batches.forEach(next::deriveMasks);
    sendNotedRefusals(outbox);
    sender = next;
    return next;
  }

  private void sendNotedRefusals(Outbox outbox) {
    Map<Refusal, List<HostedAgent>> byRefusal = new LinkedHashMap<>();
    for (EnrolledBatch batch : batches) {
      for (EnrolledBatch.Member member : batch.members()) {
        batch
            .refusalOf(member)
            .ifPresent(
                refusal ->
                    byRefusal
                        .computeIfAbsent(refusal, unused -> new ArrayList<>())
                        .add(member.agent()));
      }
    }
    byRefusal.forEach((refusal, agents) -> refuse(agents, refusal, outbox));
  }

  private void withdraw(@Nullable Refusal refusal, Outbox outbox) {
    close(refusal);
    if (refusal != null) {
      refuse(concerned(), refusal, outbox);
    }
    withdrawn = true;
  }

  /** The hosted members of the cohort; every hosted agent while there is none. */
  private List<HostedAgent> concerned() {
    return context.agents().values().stream()
        .filter(
            agent ->
                run.cohort().map(cohort -> cohort.placeOf(agent.key()).isPresent()).orElse(true))
        .toList();
  }

  private void refuse(List<HostedAgent> agents, Refusal refusal, Outbox outbox) {
    List<HostedAgent> fresh =
        agents.stream().filter(agent -> !refusalsSent.contains(agent.id())).toList();
    if (!fresh.isEmpty()) {
      context.workers().over(fresh).forEach(agent -> send(agent, refusal, outbox));
      List<String> ids = fresh.stream().map(HostedAgent::id).toList();
      refusalsSent.addAll(ids);
      context.listener().refused(run.runId, ids, refusal);
    }
  }

  private void send(HostedAgent agent, EnrolmentEvent event, Outbox outbox) {
    EnrolmentRecord record =
        new EnrolmentRecord(run.runId, run.digest, agent.credentials().certificate(), event);
    outbox.send(
        Workers.timed(
            context.workers().signatures,
            () ->
                Envelope.sign(Topic.ENROLMENTS, run.protocol(), record, agent.credentials().key())),
        run.runId,
        0);
  }

  /**
   * Adopts the plan where an agent confirmed it and the run has not expired, then erases the run.
   */
  void finish(boolean expired) {
    List<AgentSchedule> schedules =
        expired || !ledger.isOpen(run.digest)
            ? List.of()
            : run.adoptedConfirmation().map(this::confirmedSchedules).orElse(List.of());
    if (!schedules.isEmpty()) {
      storedSchedules.put(run.runId, run.horizon(), schedules, context.clock().instant());
      context.listener().adopted(run.runId, run.horizon(), schedules, frozenDevices());
    }
    Set<String> planned =
        schedules.stream().map(AgentSchedule::agentId).collect(Collectors.toSet());
    List<String> without =
        context.agents().values().stream()
            .map(HostedAgent::id)
            .filter(id -> !planned.contains(id))
            .toList();
    if (!without.isEmpty()) {
      context.listener().endedWithoutPlan(run.runId, without);
    }
    close(null);
  }

  private Map<String, List<Device>> frozenDevices() {
    return batches.stream()
        .flatMap(batch -> batch.members().stream())
        .collect(
            Collectors.toMap(
                member -> member.agent().id(), member -> member.household().devices()));
  }

  private List<AgentSchedule> confirmedSchedules(Recorded<Query> confirmation) {
    load();
    Cohort cohort = run.cohort().orElseThrow();
    UnpackedQuestion settlement = run.unpack(confirmation.message());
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
                                    && batch.answerOf(member, confirmation.digest()).isPresent()))
            .toList();
    return context
        .workers()
        .over(confirmed)
        .map(
            member ->
                Workers.timed(
                    context.workers().answers,
                    () -> {
                      int place = cohort.placeOf(member.agent().key()).orElseThrow();
                      return current
                          .flatMap(present -> present.respondent(place))
                          .orElseGet(
                              () ->
                                  new Respondent(member, place, run.horizon(), cohort.fixedPoint()))
                          .schedule(settlement, run.projections());
                    }))
        .toList();
  }

  private void close(@Nullable Refusal refusal) {
    ledger.close(run.digest, run.announcement.expiresAt(), refusal);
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
