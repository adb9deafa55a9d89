package io.hushgrid.protocol.crypto;

import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.schemas.Bytes;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.Optional;
import org.bouncycastle.math.ec.rfc7748.X25519;

/**
 * An agent's X25519 private key for one run. Once it is erased, nothing can unmask that run's
 * shares.
 */
public final class RunKey {
  private final byte[] secret;
  private final Bytes publicKey;
  private boolean erased;

  private RunKey(byte[] secret) {
    this.secret = secret;
    byte[] point = new byte[X25519.POINT_SIZE];
    X25519.generatePublicKey(secret, 0, point, 0);
    this.publicKey = Bytes.adopt(point);
  }

  /** A new key. */
  public static RunKey generate(SecureRandom random) {
    byte[] secret = new byte[X25519.SCALAR_SIZE];
    X25519.generatePrivateKey(random, secret);
    return new RunKey(secret);
  }

  /** The key with this RFC 7748 scalar. */
  public static RunKey fromSecret(byte[] secret) {
    if (secret.length != X25519.SCALAR_SIZE) {
      throw new IllegalArgumentException("an X25519 secret has 32 bytes, not " + secret.length);
    }
    return new RunKey(secret.clone());
  }

  /**
   * What a public key has in common with exactly those keys that give every partner the same secret
   * as it does: X25519's output under one fixed scalar. The keys' own bytes do not show this, since
   * X25519 ignores the top bit and any component of low order.
   *
   * @throws Rejection if partners cannot agree on a secret with the key
   */
  public static Bytes equivalenceClass(Bytes publicKey) {
    return Bytes.adopt(sharedSecret(new byte[X25519.SCALAR_SIZE], publicKey));
  }

  /** The key that goes into the cohort. */
  public Bytes publicKey() {
    return publicKey;
  }

  /**
   * The secret that this agent shares with one partner in one run.
   *
   * @throws Rejection if the partner's key is malformed or of low order
   */
  public PairSecret agree(Bytes partnerKey, Bytes announcement) {
    byte[] shared = sharedSecret(partnerKey);
    PairSecret pair = new PairSecret(shared, announcement);
    Arrays.fill(shared, (byte) 0);
    return pair;
  }

  byte[] sharedSecret(Bytes partnerKey) {
    return sharedSecret(live(), partnerKey);
  }

  private static byte[] sharedSecret(byte[] secret, Bytes partnerKey) {
    Optional<byte[]> shared =
        partnerKey.length() == X25519.POINT_SIZE
            ? Curve.FASTEST.agree(secret, partnerKey.toArray())
            : Optional.empty();
    return shared.orElseThrow(
        () ->
            new Rejection(Reason.FALSE_RUN_KEY, "a partner's run key is not a usable X25519 key"));
  }

  /** A copy of the secret, for the agent's own store alone. */
  public byte[] exportSecret() {
    return live().clone();
  }

  /** Overwrites the secret. */
  public void erase() {
    erased = true;
    Arrays.fill(secret, (byte) 0);
  }

  private byte[] live() {
    if (erased) {
      throw new IllegalStateException("the run key has been erased");
    }
    return secret;
  }

  @Override
  public String toString() {
    return "RunKey[" + Hash.fingerprint(publicKey) + "]";
  }
}
