package io.hushgrid.protocol.identity;

import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.crypto.Hash;
import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Certificate;
import io.hushgrid.schemas.message.SignedRunKey;

/**
 * What one member proves itself with.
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
    return sign(runKey, announcement, 0, Bytes.EMPTY);
  }

  /** The same, with the number of a pool's households and the name of the plans that it follows. */
  public SignedRunKey sign(Bytes runKey, Bytes announcement, int agents, Bytes following) {
    SignedRunKey stated = new SignedRunKey(runKey, Bytes.EMPTY, agents, following);
    return new SignedRunKey(
        runKey, key.sign(runKeyDigest(stated, announcement)), agents, following);
  }

  /**
   * Checks that a member vouched for a run key in this run.
   *
   * @throws Rejection if it did not
   */
  public static void checkRunKey(Bytes member, SignedRunKey runKey, Bytes announcement) {
    if (!SigningKey.verifies(member, runKeyDigest(runKey, announcement), runKey.signature())) {
      throw new Rejection(
          Reason.FALSE_RUN_KEY,
          "agent " + Hash.fingerprint(member) + " did not sign this key for this run");
    }
  }

  private static Bytes runKeyDigest(SignedRunKey stated, Bytes announcement) {
    return stated.agents() == 0 && stated.following().length() == 0
        ? Hash.of("hushgrid/run-key/v1").add(announcement).add(stated.key()).finish()
        : Hash.of("hushgrid/run-key/v3")
            .add(announcement)
            .add(stated.key())
            .add(stated.agents())
            .add(stated.following())
            .finish();
  }
}
