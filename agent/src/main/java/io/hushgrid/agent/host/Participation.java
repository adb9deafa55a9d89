package io.hushgrid.agent.host;

import static java.util.Objects.requireNonNull;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.host.EnrolledBatch.Enrolled;
import io.hushgrid.agent.host.Workers.Work;
import io.hushgrid.agent.household.Households;
import io.hushgrid.agent.member.Member;
import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Outbox;
import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.run.RunState;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Purpose;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Refusal;
import io.hushgrid.schemas.message.RoundRecord;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The hosted agents' part in one run. Each step is stored before anything is sent, and what has
 * been sent is remembered in memory alone, so a restart sends the same records again.
 */
final class Participation {
  final RunState run;
  private final HostContext context;
  private final RunLedger ledger;

  private final Map<Integer, GroupAnswers> groups = new TreeMap<>();
  private final Set<Integer> enrolled = new HashSet<>();
  private final Set<Integer> refused = new HashSet<>();
  private final List<EnrolledBatch> batches = new ArrayList<>();
  private final Set<Bytes> refusalsSent = new HashSet<>();
  private boolean loaded;

  private boolean followedWhileOpen;
  private boolean withdrawn;

  Participation(RunState run, HostContext context, RunLedger ledger) {
    this.run = run;
    this.context = context;
    this.ledger = ledger;
    Map<Integer, List<HostedMember>> byGroup =
        context.members().values().stream()
            .filter(this::canSpeak)
            .collect(Collectors.groupingBy(agent -> agent.group(run.protocol())));
    byGroup.forEach(
        (number, agents) -> {
          GroupLog log = new GroupLog(run, number, agents, byGroup.size(), ledger);
          groups.put(number, new GroupAnswers(log, context, ledger));
        });
  }

  /** An earlier protocol has no record in which a pool could even refuse. */
  private boolean canSpeak(HostedMember member) {
    return !member.isPool() || run.protocol().hasPools();
  }

  /**
   * Takes another record of the run. Those of other groups on the same partition are passed over.
   *
   * @throws Rejection if it continues no chain
   */
  void append(RoundRecord record, Envelope envelope) {
    GroupAnswers group = groups.get(record.group());
    if (!envelope.topic().equals(run.chainTopic())) {
      run.append(record, envelope);
    } else if (group != null) {
      run.append(record, envelope);
      group.log.follow(record.event());
    }
  }

  private Stream<GroupLog> logs() {
    return groups.values().stream().map(group -> group.log);
  }

  /** The partitions of the groups topic that the hosted agents read in this run. */
  Stream<Integer> groupPartitions() {
    return run.chainTopic().equals(Topic.GROUPS)
        ? groups.keySet().stream().map(run::partitionOf)
        : Stream.empty();
  }

  /** Whether the run has its outcome, and no record is still to come that a schedule needs. */
  boolean hasEnded() {
    return run.outcome().isPresent() && logs().allMatch(GroupLog::hasEnded);
  }

  boolean hasExpired() {
    return !context.clock().instant().isBefore(run.announcement().expiresAt());
  }

  /** A rule that the operator broke in any of their groups. */
  private Optional<Refusal> breach() {
    return logs().flatMap(log -> log.breach().stream()).findFirst();
  }

  /** Whether its end calls for anything. That of a run from before the process began does not. */
  boolean needsFinishing() {
    return followedWhileOpen || ledger.isOpen(run);
  }

  /** Does what an open run calls for. */
  void act(Outbox outbox) {
    if (!followedWhileOpen) {
      List<HostedMember> pools =
          context.members().values().stream().filter(member -> !canSpeak(member)).toList();
      if (!pools.isEmpty()) {
        tellOf(new Refusal(Reason.PROTOCOL_NOT_ALLOWED.label(), 0), pools);
      }
    }
    followedWhileOpen = true;
    if (withdrawn || groups.isEmpty()) {
      return;
    }
    Optional<RunLedger.Entry> entry = ledger.find(run);
    if (entry.isPresent() && entry.get().closed()) {
      withdraw(entry.get().refusal(), outbox);
    } else if (breach().isPresent()) {
      withdraw(breach().get(), outbox);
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
    if (!logs().allMatch(GroupLog::isEnrolling)) {
      Rejection.require(
          logs().allMatch(group -> group.cohort().isEmpty() || group.concerned().isEmpty()),
          Reason.FALSE_RUN_KEY,
          "the cohort lists an agent that holds no key for this run");
      return false;
    }
    Rejection.require(
        run.announcement().authority().equals(context.trust().authority()),
        Reason.UNCERTIFIED,
        "the run names another authority");
    Rejection.require(
        !context.trust().isStale(context.clock().instant()),
        Reason.REVOCATIONS_STALE,
        "the revocation list has expired");
    context.policy().check(run.announcement(), context.clock().instant());
    if (run.protocol().allows(Purpose.METERING)) {
      MeteredPeriods.begin(context);
    }
    ledger.admit(run);
    return true;
  }

  private void takePart(Outbox outbox) {
    load();
    for (GroupAnswers answers : groups.values()) {
      GroupLog group = answers.log;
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
        answers.refuse(broken);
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
    if (!batch.members.isEmpty()) {
      requireNonNull(groups.get(batch.members.get(0).hosted().group(run.protocol())))
          .batches
          .add(batch);
    }
  }

  private Stream<Enrolled> members() {
    return batches.stream().flatMap(batch -> batch.members.stream());
  }

  private void enrol(GroupAnswers answers, Outbox outbox) {
    Set<Bytes> frozen = members().map(one -> one.hosted().key()).collect(Collectors.toSet());
    List<HostedMember> rest =
        answers.log.agents.stream().filter(agent -> !frozen.contains(agent.key())).toList();
    answers.batches.forEach(batch -> sendRunKeys(batch, outbox));
    for (int first = 0; first < rest.size(); first += EnrolledBatch.MAX_AGENTS) {
      List<HostedMember> next =
          rest.subList(first, Math.min(rest.size(), first + EnrolledBatch.MAX_AGENTS));
      EnrolledBatch batch = EnrolledBatch.freeze(context, run, batches.size(), next);
      add(batch);
      sendRunKeys(batch, outbox);
    }
  }

  private void sendRunKeys(EnrolledBatch batch, Outbox outbox) {
    batch.forEachWilling(0, one -> send(one.hosted(), () -> one.enrolment(context), outbox));
  }

  private void sendNotedRefusals(GroupAnswers answers, Outbox outbox) {
    Map<Refusal, List<HostedMember>> byRefusal = new LinkedHashMap<>();
    for (EnrolledBatch batch : answers.batches) {
      for (Enrolled one : batch.members) {
        batch
            .refusalOf(one)
            .ifPresent(
                why ->
                    byRefusal.computeIfAbsent(why, unused -> new ArrayList<>()).add(one.hosted()));
      }
    }
    byRefusal.forEach((refusal, agents) -> refuse(agents, refusal, outbox));
  }

  private void withdraw(@Nullable Refusal refusal, Outbox outbox) {
    close(refusal);
    if (refusal != null) {
      refuse(logs().flatMap(group -> group.concerned().stream()).toList(), refusal, outbox);
    }
    withdrawn = true;
  }

  private void refuse(List<HostedMember> agents, Refusal refusal, Outbox outbox) {
    List<HostedMember> fresh =
        agents.stream().filter(agent -> !refusalsSent.contains(agent.key())).toList();
    if (!fresh.isEmpty()) {
      context
          .workers()
          .over(fresh)
          .forEach(
              agent -> send(agent, () -> Member.signed(agent.credentials(), run, refusal), outbox));
      fresh.forEach(agent -> refusalsSent.add(agent.key()));
      tellOf(refusal, fresh);
    }
  }

  private void tellOf(Refusal refusal, List<HostedMember> members) {
    if (run.announcement().terms().purpose() == Purpose.METERING) {
      context.listener().refusedMetering(run.runId(), members.size(), refusal);
      return;
    }
    context.listener().refused(run.runId(), context.agentIds(members), refusal);
    members.stream()
        .filter(HostedMember::isPool)
        .forEach(pool -> context.listener().poolRefused(run.runId(), pool.id(), refusal));
  }

  private void send(HostedMember agent, Supplier<Envelope> signing, Outbox outbox) {
    outbox.send(context.workers().timed(Work.SIGNATURES, agent, signing), run.runId(), 0);
  }

  /**
   * Adopts the plan where an agent confirmed it and the run has not expired, then erases the run.
   */
  void finish() {
    Purpose purpose = run.announcement().terms().purpose();
    if (purpose != Purpose.METERING) {
      List<GroupAnswers.Adopted> adopted =
          purpose.isAdopted() && !hasExpired() && ledger.isOpen(run) && breach().isEmpty()
              ? adopted()
              : List.of();
      if (run.protocol().hasStandingTotals()) {
        context.confirmed().adopted(run.announcement(), adopted);
      }
      Ending ending = new Ending(run, context, adopted);
      ending.tell(ending.adopt(frozenDevices()));
    }
    close(null);
  }

  private Map<String, List<Device>> frozenDevices() {
    return members()
        .flatMap(one -> one.households().stream())
        .map(Households.Frozen::household)
        .collect(Collectors.toMap(Household::id, Household::devices, (first, again) -> first));
  }

  private List<GroupAnswers.Adopted> adopted() {
    load();
    return groups.values().stream().flatMap(answers -> answers.adopted().stream()).toList();
  }

  private void close(@Nullable Refusal refusal) {
    ledger.close(run, refusal);
    groups.values().forEach(GroupAnswers::erase);
    batches.clear();
  }
}
