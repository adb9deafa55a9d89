package io.hushgrid.operator.run;

import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.cohort.Cohort;
import io.hushgrid.protocol.run.EnrolmentTracker;
import io.hushgrid.protocol.run.RunState;
import io.hushgrid.schemas.message.Absence;
import io.hushgrid.schemas.message.Certificate;
import io.hushgrid.schemas.message.EnrolledBlock;
import io.hushgrid.schemas.message.GroupLeftOut;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Who is missing from a run, and why, as far as the operator can tell. */
final class Absences {
  private Absences() {}

  /** Each missing pool, and the missing gateways by node and cause. */
  static List<Absence> of(ExpectedFleet fleet, EnrolmentTracker enrolments, RunState run) {
    Map<String, ExpectedFleet.Block> known = new TreeMap<>();
    fleet.blocks().forEach(block -> known.put(block.id(), block));
    Map<String, Integer> groupOf = new HashMap<>();
    enrolments
        .begun()
        .forEach(
            block -> {
              Certificate own = block.certificate();
              groupOf.put(own.block(), own.group());
              known.put(
                  own.block(),
                  new ExpectedFleet.Block(
                      own.block(),
                      own.node(),
                      own.isPool(),
                      own.isPool() ? block.agents() : own.members().size(),
                      true));
            });
    // A run that ended before it sealed anyone misses only those that had not enrolled.
    Stream<List<EnrolledBlock>> present =
        run.heads().isEmpty()
            ? enrolments.completeBlocks(run.protocol()).values().stream()
            : run.cohorts().values().stream().map(Cohort::blocks);
    present.flatMap(List::stream).forEach(block -> known.remove(block.certificate().block()));
    Set<Integer> faulty =
        run.leftOut().stream()
            .filter(left -> left.impossible() || left.fault() != null)
            .map(GroupLeftOut::group)
            .collect(Collectors.toSet());
    Map<List<Object>, Absence> merged = new LinkedHashMap<>();
    for (ExpectedFleet.Block block : known.values()) {
      String refusal = enrolments.refusalIn(block.id()).orElse("");
      Absence.Cause cause = causeOf(block, refusal, faulty.contains(groupOf.get(block.id())));
      String rule = cause == Absence.Cause.REFUSED ? refusal : "";
      merged.merge(
          List.of(block.pool() ? block.id() : "", block.node(), cause, rule),
          new Absence(
              cause,
              rule,
              block.node(),
              block.pool(),
              List.of(block.id()),
              block.members(),
              block.agents()),
          Absences::together);
    }
    return List.copyOf(merged.values());
  }

  private static Absence.Cause causeOf(
      ExpectedFleet.Block block, String refusal, boolean inFaultyGroup) {
    if (!block.certified()) {
      return Absence.Cause.REVOKED;
    }
    if (refusal.equals(Reason.TOO_FEW_HOUSEHOLDS.label()) && block.pool()) {
      return Absence.Cause.TOO_FEW_HOUSEHOLDS;
    }
    if (!refusal.isEmpty()) {
      return Absence.Cause.REFUSED;
    }
    return inFaultyGroup ? Absence.Cause.LEFT_OUT : Absence.Cause.ABSENT;
  }

  private static Absence together(Absence one, Absence other) {
    List<String> blocks =
        Stream.concat(one.blocks().stream(), other.blocks().stream())
            .limit(Absence.MOST_BLOCKS)
            .toList();
    return new Absence(
        one.cause(),
        one.refusal(),
        one.node(),
        false,
        blocks,
        one.members() + other.members(),
        one.agents() + other.agents());
  }
}
