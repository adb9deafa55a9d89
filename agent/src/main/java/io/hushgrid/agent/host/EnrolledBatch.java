package io.hushgrid.agent.host;

import static java.util.Objects.requireNonNull;

import io.hushgrid.agent.host.Workers.Work;
import io.hushgrid.agent.household.Households;
import io.hushgrid.agent.member.Member;
import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.run.Recorded;
import io.hushgrid.protocol.run.RunState;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Ceilings;
import io.hushgrid.schemas.message.Query;
import io.hushgrid.schemas.message.Refusal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Members of one group that enrolled together in one run, and whose notes are stored in one write.
 */
final class EnrolledBatch {
  static final int MAX_AGENTS = 512;

  static final BlobFormat<Notes> NOTES = new BlobFormat<>(Notes.class, "notes", 1);

  record Notes(Bytes query, List<Note> agents) {}

  record Note(Bytes answer, @Nullable Refusal refusal) {}

  /** A member in one run, with its index in the batch and the households that it answers for. */
  record Enrolled(
      HostedMember hosted,
      int index,
      Member member,
      FrozenMembers.Frozen frozen,
      List<Households.Frozen> households) {
    /**
     * The signed record that offers its run key.
     *
     * @throws Rejection if it may not take part
     */
    Envelope enrolment(HostContext context) {
      MeteredPeriods.Metered metered = frozen.metered();
      if (metered != null) {
        metered.requireAnswer();
      }
      int count = metered == null ? households.size() : metered.households();
      Ceilings pool = hosted.credentials().certificate().pool();
      int agents = pool == null ? 0 : context.policy().statedAgents(count, frozen.peakKw(), pool);
      return member.enrolment(context.trust(), agents, frozen.following());
    }
  }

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
    FrozenMembers stored = new FrozenMembers(context, run, name);
    return stored
        .load()
        .map(all -> new EnrolledBatch(context, name, thaw(context, run, stored, all), all.size()));
  }

  private static List<Enrolled> thaw(
      HostContext context, RunState run, FrozenMembers stored, List<FrozenMembers.Frozen> all) {
    Workers workers = context.workers();
    return workers
        .over(IntStream.range(0, all.size()).boxed().toList())
        .filter(index -> context.members().containsKey(all.get(index).agent()))
        .map(
            index -> {
              FrozenMembers.Frozen frozen = all.get(index);
              HostedMember hosted = requireNonNull(context.members().get(frozen.agent()));
              Member member =
                  workers.timed(
                      Work.KEYS,
                      hosted,
                      () -> new Member(hosted.credentials(), run, frozen.runSecret()));
              return new Enrolled(
                  hosted, index, member, frozen, stored.householdsOf(hosted, index, frozen));
            })
        .toList();
  }

  /** Stores a fresh run key and the present devices of each member. */
  static EnrolledBatch freeze(
      HostContext context, RunState run, int number, List<HostedMember> members) {
    new FrozenMembers(context, run, RunLedger.prefixOf(run.digest()) + number).store(members);
    // Read back, so that the run goes on from exactly what a restart would find.
    return load(context, run, number).orElseThrow();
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
