package io.hushgrid.agent.host;

import static java.util.Objects.requireNonNull;

import io.hushgrid.agent.device.Device;
import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Outbox;
import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.identity.Credentials;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Certificate;
import io.hushgrid.schemas.message.EnrolmentEvent;
import io.hushgrid.schemas.message.EnrolmentRecord;
import io.hushgrid.schemas.message.Refusal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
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

  private final Map<Integer, GroupAnswers> groups = new TreeMap<>();
  private final Set<Integer> enrolled = new HashSet<>();
  private final Set<Integer> refused = new HashSet<>();
  private final List<EnrolledBatch> batches = new ArrayList<>();
  private final Set<String> refusalsSent = new HashSet<>();
  private boolean loaded;

  private boolean followedWhileOpen;
  private boolean withdrawn;

  Participation(RunLog run, HostContext context, RunLedger ledger) {
    this.run = run;
    this.context = context;
    this.ledger = ledger;

    run.groups()
        .forEach(group -> groups.put(group.number, new GroupAnswers(group, context, ledger)));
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
        withdraw(new Refusal(broken.reason().label(), run.state.round()), outbox);
      }
    }
  }

  private boolean admit() {
    if (!run.groups().stream().allMatch(GroupLog::isEnrolling)) {
      Rejection.require(
          run.groups().stream()
              .allMatch(group -> group.cohort().isEmpty() || group.concerned().isEmpty()),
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
    for (GroupAnswers answers : groups.values()) {
      GroupLog group = answers.group;
      if (group.isEnrolling() && enrolled.add(group.number)) {
        enrol(answers, outbox);
        sendNotedRefusals(answers, outbox);
      }
      try {
        if (!refused.contains(group.number) && answers.act(outbox)) {
          sendNotedRefusals(answers, outbox);
        }
      } catch (Rejection broken) {
        refused.add(group.number);
        if (refused.size() == groups.size()) {
          throw broken;
        }
        answers.refuse(new Refusal(broken.reason().label(), group.round()));
        sendNotedRefusals(answers, outbox);
      }
    }
  }

  private void load() {
    while (!loaded) {
      EnrolledBatch.load(context, run, batches.size())
          .ifPresentOrElse(this::add, () -> loaded = true);
    }
  }

  /**
   * A batch has notes for one chain. Members that a new certificate has moved elsewhere find no
   * place in its cohort.
   */
  private void add(EnrolledBatch batch) {
    batches.add(batch);
    batch.members().stream()
        .findFirst()
        .ifPresent(
            member ->
                requireNonNull(groups.get(run.groupOf(member.agent()).number)).batches.add(batch));
  }

  private void enrol(GroupAnswers answers, Outbox outbox) {
    Set<String> frozen =
        batches.stream()
            .flatMap(batch -> batch.members().stream())
            .map(member -> member.agent().id())
            .collect(Collectors.toSet());
    List<HostedAgent> rest =
        answers.group.agents.stream().filter(agent -> !frozen.contains(agent.id())).toList();
    answers.batches.forEach(batch -> sendRunKeys(batch, outbox));
    for (int first = 0; first < rest.size(); first += EnrolledBatch.MAX_AGENTS) {
      EnrolledBatch batch =
          EnrolledBatch.freeze(
              context,
              run,
              batches.size(),
              rest.subList(first, Math.min(rest.size(), first + EnrolledBatch.MAX_AGENTS)));
      add(batch);
      sendRunKeys(batch, outbox);
    }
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
                    context
                        .workers()
                        .timed(
                            context.workers().signatures,
                            member.agent(),
                            () -> credentials.sign(member.runKey().publicKey(), run.digest)),
                    outbox);
              } catch (Rejection broken) {
                refusals.put(member.index(), new Refusal(broken.reason().label(), 0));
              }
            });
    batch.noteRefusals(refusals);
  }

  private void sendNotedRefusals(GroupAnswers answers, Outbox outbox) {
    Map<Refusal, List<HostedAgent>> byRefusal = new LinkedHashMap<>();
    for (EnrolledBatch batch : answers.batches) {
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
      refuse(
          run.groups().stream().flatMap(group -> group.concerned().stream()).toList(),
          refusal,
          outbox);
    }
    withdrawn = true;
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
    Certificate certificate = agent.certificate(run.protocol());
    EnrolmentRecord record =
        new EnrolmentRecord(run.runId, run.digest, certificate, event, certificate.group());
    outbox.send(
        context
            .workers()
            .timed(
                context.workers().signatures,
                agent,
                () ->
                    Envelope.sign(
                        Topic.ENROLMENTS, run.protocol(), record, agent.credentials().key())),
        run.runId,
        0);
  }

  /**
   * Adopts the plan where an agent confirmed it and the run has not expired, then erases the run.
   */
  void finish(boolean expired) {
    List<AgentSchedule> schedules =
        expired || !ledger.isOpen(run.digest) ? List.of() : adoptedSchedules();
    if (!schedules.isEmpty()) {

      context.listener().adopted(run.runId, run.horizon(), schedules, frozenDevices());
    }
    Set<String> planned =
        schedules.stream().map(AgentSchedule::agentId).collect(Collectors.toSet());
    List<String> without =
        context.agents().values().stream()
            .map(HostedAgent::id)
            .filter(id -> !planned.contains(id))
            .toList();
    if (!run.announcement.terms().purpose().isAdopted()) {
      context.listener().tried(run.runId, without);
    } else if (!without.isEmpty()) {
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

  private List<AgentSchedule> adoptedSchedules() {
    load();
    return groups.values().stream()
        .flatMap(answers -> answers.adoptedSchedules().stream())
        .toList();
  }

  private void close(@Nullable Refusal refusal) {
    ledger.close(run.digest, run.announcement.expiresAt(), refusal);
    groups.values().forEach(GroupAnswers::erase);
    batches.clear();
  }
}
