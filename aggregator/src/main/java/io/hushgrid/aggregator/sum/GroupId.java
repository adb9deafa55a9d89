package io.hushgrid.aggregator.sum;

import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.schemas.Protocol;

/** One group in one run. */
record GroupId(Protocol protocol, String runId, int group) {
  private static final String MARK = "\0";

  /**
   * Names its state. Under protocol 1 the key is the run's id, as release 0.1.0 stored it. No run
   * of one version can reach the state of the other, or an operator could use protocol 1 to get
   * round a deadline.
   *
   * @throws Rejection if a run of protocol 1 has an id that looks like a later key
   */
  String key() {
    if (protocol.hasGroups()) {
      return MARK + group + "/" + runId;
    }
    Rejection.require(!runId.startsWith(MARK), Reason.FOREIGN, "no run has such an id");
    return runId;
  }

  /** The key of one of its places, among the rows of all runs. */
  String key(int place) {
    return StoreTable.scope(key()) + place;
  }
}
