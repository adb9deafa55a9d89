package io.hushgrid.schemas.message;

import io.hushgrid.schemas.Bytes;

/**
 * An agent's key for one run.
 *
 * @param key The X25519 public key.
 * @param signature The agent's Ed25519 signature over the key and the announcement's digest.
 */
public record SignedRunKey(Bytes key, Bytes signature) implements EnrolmentEvent {}
