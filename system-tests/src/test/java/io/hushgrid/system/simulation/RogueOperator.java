package io.hushgrid.system.simulation;

import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.query.Entries;
import io.hushgrid.protocol.query.Mix;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Confirmation;
import io.hushgrid.schemas.message.GroupClosed;
import io.hushgrid.schemas.message.GroupFault;
import io.hushgrid.schemas.message.GroupLeftOut;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.PriceMix;
import io.hushgrid.schemas.message.PricePoint;
import io.hushgrid.schemas.message.Query;
import io.hushgrid.schemas.message.Question;
import io.hushgrid.schemas.message.RoundEvent;
import io.hushgrid.schemas.message.RoundRecord;
import io.hushgrid.schemas.message.Settlement;
import io.hushgrid.schemas.message.Status;
import io.hushgrid.schemas.message.Total;
import java.util.List;
import java.util.function.IntFunction;

/** An operator that has the real one take the survey, and then says what it likes, in order. */
final class RogueOperator {
  final Simulation world;
  final Invariants.RunRecord seen;
  private int sequence = 1000;

  RogueOperator(Simulation world) {
    this.world = world;
    SimulatedProcess honest =
        world.announce(Simulation.FIRST_RUN, world.scenario.grid(), world.scenario.terms());
    seen = world.invariants.seenRun(Simulation.FIRST_RUN);
    world.until(() -> seen.round == 1);
    world.retire(honest);
    world.calm();
  }

  private List<Envelope> sums() {
    return world.logs.read(new Logs.Log(Topic.SUMS, 0));
  }

  private Envelope next(int group, RoundEvent event, Bytes lastSum) {
    RoundRecord record =
        new RoundRecord(
            Simulation.FIRST_RUN,
            seen.run.group(group).head(),
            Bytes.EMPTY,
            lastSum,
            event,
            group,
            List.of(),
            sequence++);
    return Envelope.sign(Topic.GROUPS, seen.run.protocol(), record, world.operator);
  }

  private Bytes lastSum() {
    return sums().get(sums().size() - 1).digest();
  }

  /** Says something to every group. */
  void say(IntFunction<RoundEvent> event) {
    for (int group : seen.run.cohorts().keySet()) {
      world.commit(next(group, event.apply(group), lastSum()), seen.run.partitionOf(group));
    }
  }

  /** Asks every group, and waits for their totals. */
  void ask(IntFunction<Question> question) {
    int round = seen.round + 1;
    say(group -> new Query(round, seen.run.cohorts().get(group).digest(), question.apply(group)));
    world.calm();
  }

  /** Settles on the schedules at some prices, and has them confirmed. */
  void confirm(PricePoint at) {
    double[] zeros = new double[at.prices().length];
    PriceMix mix = new PriceMix(List.of(at), new long[] {Mix.WHOLE_WEIGHT});
    say(
        group ->
            new Settlement(
                new Plan(0, zeros, zeros, zeros, zeros, List.of()), mix, Status.FEASIBLE));
    ask(group -> Confirmation.of(seen.run.group(group).head(), mix));
  }

  /** A group's latest total. */
  long[] total(int group) {
    Bytes entries =
        sums().stream()
            .map(record -> record.peek(Topic.SUMS))
            .filter(sum -> sum.group() == group && sum.round() == seen.round)
            .map(sum -> ((Total) sum.tally()).entries())
            .findFirst()
            .orElseThrow();
    return Entries.unpack(entries, entries.length() / Long.BYTES);
  }

  /**
   * What the audit would say, were a group now left out. The run has no outcome, so it never holds.
   */
  String verdictOnLeavingOut(int group, GroupFault fault) {
    int partition = seen.run.partitionOf(group);
    List<Envelope> log = world.logs.read(new Logs.Log(Topic.GROUPS, partition));
    log.add(next(group, new GroupClosed(new GroupLeftOut(group, false, fault)), lastSum()));
    String why =
        Transcripts.audit(world.transcript(Simulation.FIRST_RUN), world.pins()).failure().why();
    log.remove(log.size() - 1);
    return why;
  }
}
