package io.hushgrid.agent.host;

import static java.util.Objects.requireNonNull;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.flexible.Flexible;
import io.hushgrid.agent.host.Workers.Work;
import io.hushgrid.agent.household.Households;
import io.hushgrid.agent.member.Member;
import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.run.Recorded;
import io.hushgrid.protocol.run.RunState;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.Query;
import io.hushgrid.schemas.message.Refusal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Agents of one group that enrolled together in one run, and whose notes are stored in one write.
 */
final class EnrolledBatch {
  static final int MAX_AGENTS = 512;

  static final BlobFormat<Enrolment> ENROLMENT = new BlobFormat<>(Enrolment.class, "enrolment", 2);
  static final BlobFormat<Notes> NOTES = new BlobFormat<>(Notes.class, "notes", 1);

  record Enrolment(List<Frozen> agents) {}

  record Frozen(Bytes agent, Bytes runSecret, boolean usable, List<Device> devices) {
    @Override
    public String toString() {
      return "Frozen[hidden]";
    }
  }

  record Notes(Bytes query, List<Note> agents) {}

  record Note(Bytes answer, @Nullable Refusal refusal) {}

  /** A member in one run, with its index in the batch and the households that it answers for. */
  record Enrolled(
      HostedAgent agent, int index, Member member, List<Households.Frozen> households) {}

  final List<Enrolled> members;
  private final HostContext context;
  private final String notesName;
  private Notes notes;

  /**
   * A batch of some size. An agent that has left the process keeps its note, in case it returns.
   */
  EnrolledBatch(HostContext context, String name, List<Enrolled> members, int size) {
    this.context = context;
    this.members = members;
    notesName = name + "-notes";
    Notes none = new Notes(Bytes.EMPTY, Collections.nCopies(size, new Note(Bytes.EMPTY, null)));
    notes = NOTES.read(context.vault(), notesName).orElse(none);
  }

  static Optional<EnrolledBatch> load(HostContext context, RunState run, int number) {
    String name = RunLedger.prefixOf(run.digest()) + number;
    return ENROLMENT
        .read(context.vault(), name)
        .map(Enrolment::agents)
        .map(frozen -> new EnrolledBatch(context, name, thaw(context, run, frozen), frozen.size()));
  }

  private static List<Enrolled> thaw(HostContext context, RunState run, List<Frozen> all) {
    Workers workers = context.workers();
    return workers
        .over(IntStream.range(0, all.size()).boxed().toList())
        .filter(index -> context.agents().containsKey(all.get(index).agent))
        .map(
            index -> {
              Frozen frozen = all.get(index);
              HostedAgent agent = requireNonNull(context.agents().get(frozen.agent));
              Member member =
                  workers.timed(
                      Work.KEYS,
                      agent,
                      () -> new Member(agent.credentials(), run, frozen.runSecret));
              Household own = new Household(agent.id(), frozen.devices);
              return new Enrolled(
                  agent, index, member, List.of(new Households.Frozen(own, frozen.usable)));
            })
        .toList();
  }

  /** Stores a fresh run key and the present devices of each agent. */
  static EnrolledBatch freeze(
      HostContext context, RunState run, int number, List<HostedAgent> agents) {
    List<Frozen> frozen = agents.stream().map(agent -> freeze(context, run, agent)).toList();
    ENROLMENT.write(
        context.vault(), RunLedger.prefixOf(run.digest()) + number, new Enrolment(frozen));
    // Read back, so that the run goes on from exactly what a restart would find.
    return load(context, run, number).orElseThrow();
  }

  /** An agent with unusable devices still enrols: staying away would say something about them. */
  private static Frozen freeze(HostContext context, RunState run, HostedAgent agent) {
    Bytes secret = Member.newRunSecret(context.random());
    Horizon horizon = run.announcement().grid().horizon();
    try {
      List<Device> devices = List.copyOf(context.devices().devicesOf(agent.id(), horizon));
      new Household(agent.id(), devices).check(horizon);
      return new Frozen(agent.key(), secret, true, devices);
    } catch (RuntimeException e) {
      context.listener().devicesUnusable(run.runId(), agent.id(), e);
      double[] kw = context.devices().standingKw(agent.id(), horizon);
      return new Frozen(agent.key(), secret, false, standingLoad(kw, horizon));
    }
  }

  /** Such an agent keeps its last schedule, so the plan must leave room for that. */
  private static List<Device> standingLoad(double[] kw, Horizon horizon) {
    return Arrays.stream(kw).allMatch(value -> value == 0)
        ? List.of()
        : List.of(new Flexible("standing", kw, kw, Arrays.stream(kw).sum() * horizon.hours()));
  }

  Optional<Refusal> refusalOf(Enrolled one) {
    return Optional.ofNullable(notes.agents.get(one.index).refusal);
  }

  /** The members that have not refused. */
  List<Enrolled> willing() {
    return members.stream().filter(one -> refusalOf(one).isEmpty()).toList();
  }

  /**
   * Has each of those take a step, and durably notes a refusal for each whose step throws a {@link
   * Rejection}.
   */
  void forEachWilling(int round, Consumer<Enrolled> step) {
    Note[] next = notes.agents.toArray(Note[]::new);
    context
        .workers()
        .over(willing())
        .forEach(
            one -> {
              try {
                step.accept(one);
              } catch (Rejection broken) {
                next[one.index] =
                    new Note(next[one.index].answer, new Refusal(broken.reason().label(), round));
              }
            });
    store(new Notes(notes.query, List.of(next)));
  }

  /** The hash of the answer that a member has given to a query; empty if it has given none. */
  Bytes answerOf(int index, Bytes query) {
    return notes.query.equals(query) ? notes.agents.get(index).answer : Bytes.EMPTY;
  }

  /**
   * Durably notes answers' hashes, by index. A member that has given another answer refuses
   * instead, since two under one mask would expose both. The ledger never lets an earlier query
   * through again.
   */
  void noteAnswers(Recorded<Query> query, Map<Integer, Bytes> hashes) {
    List<Note> next = new ArrayList<>();
    for (int index = 0; index < notes.agents.size(); index++) {
      Bytes before = answerOf(index, query.digest());
      Bytes hash = hashes.getOrDefault(index, before);
      next.add(
          before.equals(Bytes.EMPTY) || before.equals(hash)
              ? new Note(hash, notes.agents.get(index).refusal)
              : new Note(
                  before, new Refusal(Reason.ROUND_REUSED.label(), query.message().round())));
    }
    store(new Notes(query.digest(), next));
  }

  private void store(Notes next) {
    if (!next.equals(notes)) {
      NOTES.write(context.vault(), notesName, next);
      notes = next;
    }
  }
}
