package io.hushgrid.schemas.message;

import io.hushgrid.schemas.Bytes;
import java.util.List;

/**
 * A record of the rounds or the groups topic, signed by the operator. Under protocol 1 a run's
 * records form one hash chain on rounds. Under protocol 2 rounds holds the announcement and the
 * outcome, and each group has a chain on groups.
 *
 * @param runId The run that this record belongs to.
 * @param previous The digest of the chain's record before this one; empty in the announcement.
 *     Under protocol 2 a group's first record and the outcome name the announcement.
 * @param lastCut The digest of the run's latest record on the cuts topic; empty if there is none.
 * @param lastSum The digest of the latest total that the operator has taken from the sums topic;
 *     empty if there is none.
 * @param event What the operator says.
 * @param group The group whose chain this record is in; 0 on the rounds topic.
 * @param groupHeads In the outcome, the end of every chain that was opened, by ascending group;
 *     otherwise empty.
 * @param sequence Counts the run's records on the groups topic from 1, across groups; otherwise 0.
 */
public record RoundRecord(
    String runId,
    Bytes previous,
    Bytes lastCut,
    Bytes lastSum,
    RoundEvent event,
    int group,
    List<GroupHead> groupHeads,
    int sequence)
    implements Message {
  /** A record that is in no order with those of other groups. */
  public RoundRecord(
      String runId,
      Bytes previous,
      Bytes lastCut,
      Bytes lastSum,
      RoundEvent event,
      int group,
      List<GroupHead> groupHeads) {
    this(runId, previous, lastCut, lastSum, event, group, groupHeads, 0);
  }

  /** A record of group 0, which is the only one under protocol 1. */
  public RoundRecord(String runId, Bytes previous, Bytes lastCut, Bytes lastSum, RoundEvent event) {
    this(runId, previous, lastCut, lastSum, event, 0, List.of());
  }
}
