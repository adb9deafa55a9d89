package io.hushgrid.operator.run;

import static java.util.Objects.requireNonNull;

import io.hushgrid.planning.method.SealedGroup;
import io.hushgrid.protocol.cohort.Cohort;
import io.hushgrid.protocol.crypto.Hash;
import io.hushgrid.protocol.run.EnrolmentTracker;
import io.hushgrid.schemas.message.EnrolledBlock;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.GroupFault;
import io.hushgrid.schemas.message.GroupLeftOut;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * What becomes of the groups after a round that some did not answer as they should. Unmasking the
 * survivors would expose the absent, so their whole blocks go.
 *
 * @param sealed The blocks of each group that is sealed again.
 * @param leftOut The groups that the run goes on without.
 * @param failure Why the run ends, if no group would remain.
 */
record Regrouping(
    Map<Integer, List<EnrolledBlock>> sealed,
    List<GroupLeftOut> leftOut,
    Optional<String> failure) {
  /** Each new cohort shows the sum of the blocks that left. */
  private static final int MAX_SEALS = 8;

  static Regrouping after(FleetRounds rounds, OperatorState state) {
    Map<Integer, List<EnrolledBlock>> sealed = new TreeMap<>();
    List<GroupLeftOut> leftOut = new ArrayList<>();
    String why = "";
    for (SealedGroup group : rounds.groups()) {
      int number = group.number();
      BitSet gone = gone(rounds, number);
      List<EnrolledBlock> blocks = rounds.cohort(number).blocks();
      boolean failed = rounds.awaited().containsKey(number) || !gone.isEmpty();
      List<EnrolledBlock> present = failed ? present(blocks, gone, state) : blocks;
      if (rounds.impossible().containsKey(number)) {
        leftOut.add(new GroupLeftOut(number, true));
        why = rounds.impossible().getOrDefault(number, "");
      } else if (!failed && rounds.faulty().containsKey(number)) {
        GroupFault fault = requireNonNull(rounds.faulty().get(number));
        leftOut.add(new GroupLeftOut(number, false, fault));
        why = fault.warning(number, state.rounds());
      } else if (failed && (present.isEmpty() || state.seals(number) >= MAX_SEALS)) {
        leftOut.add(new GroupLeftOut(number, false));
        why = describe(rounds, state, number, present.isEmpty());
      } else if (failed || state.run().group(number).hasHadWave()) {
        // Only a new cohort proves cuts again, and has all its attempts and candidates left.
        sealed.put(number, present);
      }
    }
    return new Regrouping(
        sealed,
        leftOut,
        leftOut.size() == rounds.groups().size() ? Optional.of(why) : Optional.empty());
  }

  private static BitSet gone(FleetRounds rounds, int group) {
    RoundTimeout timeout = rounds.awaited().get(group);
    return rounds
        .conflicts()
        .getOrDefault(group, timeout == null ? new BitSet() : timeout.missing());
  }

  private static List<EnrolledBlock> present(
      List<EnrolledBlock> blocks, BitSet gone, OperatorState state) {
    EnrolmentTracker enrolments = state.enrolments();
    List<EnrolledBlock> present = new ArrayList<>();
    int place = 0;
    for (EnrolledBlock block : blocks) {
      int first = place;
      place += block.runKeys().size();
      if (gone.get(first, place).isEmpty() && !enrolments.mayDrop(block, state.rounds())) {
        present.add(block);
      }
    }
    return enrolments.haveAllRefused(present, state.rounds()) ? List.of() : present;
  }

  private static String describe(
      FleetRounds rounds, OperatorState state, int group, boolean empty) {
    Cohort cohort = rounds.cohort(group);
    BitSet gone = gone(rounds, group);
    String refusals = state.enrolments().describeRefusals();
    if (state.enrolments().haveAllRefused(cohort.blocks(), state.rounds())) {
      return "every block has an agent who will not go on" + refusals;
    }
    return (rounds.conflicts().containsKey(group)
            ? "agent "
                + Hash.fingerprint(cohort.member(gone.nextSetBit(0)).key())
                + " sent two different shares in one round"
            : gone.cardinality() + " agents did not answer round " + state.rounds())
        + (empty
            ? ", which leaves no whole block"
            : ", and the cohort has been sealed " + MAX_SEALS + " times")
        + refusals;
  }

  /** The nodes that some groups are certified at, and a grid lacks. */
  static List<String> unknownNodes(Collection<List<EnrolledBlock>> groups, Grid grid) {
    return groups.stream()
        .map(blocks -> blocks.get(0).certificate().node())
        .filter(node -> grid.nodeNumber(node) < 0)
        .distinct()
        .toList();
  }
}
