package io.hushgrid.aggregator.sum;

import io.hushgrid.schemas.Bytes;
import java.time.Instant;

/**
 * What the partitions have reported of a run's latest round. Sets are bitmaps.
 *
 * @param expiresAt When this may be dropped.
 * @param round The round; the greatest integer once the run has ended.
 * @param summed The partitions whose subtotal is in the sum.
 * @param sum The sum of those subtotals.
 * @param conflict The place of a member that signed two shares; -1 if there is none.
 * @param roll The latest roll call.
 */
record FleetRound(
    Instant expiresAt, int round, Bytes summed, Bytes sum, int conflict, FleetRound.Answers roll) {
  static final Format<FleetRound> FORMAT = new Format<>(FleetRound.class, "fleet-round", 2);

  /**
   * The answers to one roll call.
   *
   * @param attempt The roll call's number.
   * @param partitions The partitions that have answered.
   * @param missing The places that they miss.
   * @param early Whether any misses members whose deadline has not passed.
   */
  record Answers(int attempt, Bytes partitions, Bytes missing, boolean early) {}

  static FleetRound empty(Instant expiresAt, int round) {
    return new FleetRound(
        expiresAt,
        round,
        Bytes.EMPTY,
        Bytes.EMPTY,
        -1,
        new Answers(0, Bytes.EMPTY, Bytes.EMPTY, false));
  }

  FleetRound withSum(Bytes nowSummed, Bytes newSum) {
    return new FleetRound(expiresAt, round, nowSummed, newSum, conflict, roll);
  }

  FleetRound withConflict(int place) {
    return new FleetRound(expiresAt, round, summed, sum, place, roll);
  }

  FleetRound withRoll(Answers answers) {
    return new FleetRound(expiresAt, round, summed, sum, conflict, answers);
  }

  boolean inConflict() {
    return conflict >= 0;
  }
}
