package io.hushgrid.aggregator.sum;

import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.message.Share;
import java.time.Instant;

/**
 * A share whose signature has been checked.
 *
 * @param share The share.
 * @param signer Who signed it.
 * @param digest The digest of its record.
 * @param receivedAt When the aggregator read it.
 * @param protocol The version of the protocol that it was written in.
 */
record SignedShare(Share share, Bytes signer, Bytes digest, Instant receivedAt, Protocol protocol) {
  static final Format<SignedShare> FORMAT = new Format<>(SignedShare.class, "signed-share", 2);

  GroupId id() {
    return new GroupId(protocol, share.runId(), share.group());
  }

  String memberKey() {
    return id().key(share.place());
  }

  /** The room that it takes, counting its keys and the store's own upkeep. */
  long bytes() {
    return 512L + share.masked().length() + share.query().length() + 6L * share.runId().length();
  }
}
