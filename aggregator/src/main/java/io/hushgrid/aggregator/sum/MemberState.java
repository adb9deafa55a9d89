package io.hushgrid.aggregator.sum;

import io.hushgrid.schemas.AvroName;
import io.hushgrid.schemas.Bytes;

/**
 * One member's place in a partition.
 *
 * @param key The member's signing key.
 * @param round The latest round in which it was counted.
 * @param share The digest of the share that was counted then.
 */
@AvroName("Seat")
record MemberState(Bytes key, int round, Bytes share) {
  static final Format<MemberState> FORMAT = new Format<>(MemberState.class, "seat", 1);
}
