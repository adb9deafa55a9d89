package io.hushgrid.protocol.identity;

import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.crypto.Hash;
import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Certificate;
import io.hushgrid.schemas.message.SignedRunKey;

/**
 * What one agent proves itself with.
 *
 * @param key Its signing key.
 * @param certificate The certificate of its block.
 */
public record Credentials(SigningKey key, Certificate certificate) {
  /** Refuses a certificate that does not list the key. */
  public Credentials {
    if (!certificate.members().contains(key.publicKey())) {
      throw new IllegalArgumentException(
          "block " + certificate.block() + " does not list this agent's key");
    }
  }

  /** Vouches for a run key, in one run alone. */
  public SignedRunKey sign(Bytes runKey, Bytes announcement) {
    return new SignedRunKey(runKey, key.sign(runKeyDigest(runKey, announcement)));
  }

  /**
   * Checks that a member vouched for a run key in this run.
   *
   * @throws Rejection if it did not
   */
  public static void checkRunKey(Bytes member, SignedRunKey runKey, Bytes announcement) {
    if (!SigningKey.verifies(
        member, runKeyDigest(runKey.key(), announcement), runKey.signature())) {
      throw new Rejection(
          Reason.FALSE_RUN_KEY,
          "agent " + Hash.fingerprint(member) + " did not sign this key for this run");
    }
  }

  private static Bytes runKeyDigest(Bytes runKey, Bytes announcement) {
    return Hash.of("hushgrid/run-key/v1").add(announcement).add(runKey).finish();
  }
}
