package io.hushgrid.aggregator.sum;

import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.schemas.Protocol;

/** Names the state of one group in one run. */
final class GroupKey {
  private static final String MARK = "\0";

  private GroupKey() {}

  /**
   * Under protocol 1 the key is the run's id, as release 0.1.0 stored it. No run of one version can
   * reach the state of the other, or an operator could use protocol 1 to get round a deadline.
   *
   * @throws Rejection if a run of protocol 1 has an id that looks like a later key
   */
  static String of(Protocol protocol, String runId, int group) {
    if (protocol.hasGroups()) {
      return MARK + group + "/" + runId;
    }
    Rejection.require(!runId.startsWith(MARK), Reason.FOREIGN, "no run has such an id");
    return runId;
  }
}
