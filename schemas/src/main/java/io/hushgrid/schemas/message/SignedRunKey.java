package io.hushgrid.schemas.message;

import io.hushgrid.schemas.Bytes;

/**
 * A member's key for one run, and what it says of itself.
 *
 * @param key The X25519 public key.
 * @param signature The member's Ed25519 signature over the other fields and the announcement's
 *     digest.
 * @param agents How many households a pool answers for, which a host rounds down to a ten; 0 for a
 *     gateway.
 * @param following Names the adopted plans that it follows within this horizon; empty if there are
 *     none.
 */
public record SignedRunKey(Bytes key, Bytes signature, int agents, Bytes following)
    implements EnrolmentEvent {
  /** The key of a gateway that says no more. */
  public SignedRunKey(Bytes key, Bytes signature) {
    this(key, signature, 0, Bytes.EMPTY);
  }
}
