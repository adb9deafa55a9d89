package io.hushgrid.protocol.crypto;

import io.hushgrid.schemas.Bytes;
import java.security.SecureRandom;
import org.bouncycastle.math.ec.rfc8032.Ed25519;

/** An Ed25519 private key: the lasting identity of an agent, operator, aggregator or authority. */
public final class SigningKey {
  private final byte[] secret;
  private final byte[] publicKey = new byte[Ed25519.PUBLIC_KEY_SIZE];

  private SigningKey(byte[] secret) {
    this.secret = secret;
    Ed25519.generatePublicKey(secret, 0, publicKey, 0);
  }

  /** A new key. */
  public static SigningKey generate(SecureRandom random) {
    byte[] secret = new byte[Ed25519.SECRET_KEY_SIZE];
    random.nextBytes(secret);
    return new SigningKey(secret);
  }

  /** The key with this RFC 8032 secret. */
  public static SigningKey fromSecret(byte[] secret) {
    if (secret.length != Ed25519.SECRET_KEY_SIZE) {
      throw new IllegalArgumentException("an Ed25519 secret has 32 bytes, not " + secret.length);
    }
    return new SigningKey(secret.clone());
  }

  /**
   * Whether the signature is this public key's over the message. Bytes of any length are safe to
   * pass.
   */
  public static boolean verifies(Bytes publicKey, Bytes message, Bytes signature) {
    return publicKey.length() == Ed25519.PUBLIC_KEY_SIZE
        && signature.length() == Ed25519.SIGNATURE_SIZE
        && Signatures.fastest()
            .verifies(publicKey.toArray(), message.toArray(), signature.toArray());
  }

  /** The key that others know this party by. */
  public Bytes publicKey() {
    return Bytes.copyOf(publicKey);
  }

  /** Signs a message, which in this protocol is always a labelled {@link Hash}. */
  public Bytes sign(Bytes message) {
    return Bytes.adopt(Signatures.fastest().sign(secret, publicKey, message.toArray()));
  }

  /** A copy of the secret, for its owner's key file alone. */
  public byte[] exportSecret() {
    return secret.clone();
  }

  @Override
  public String toString() {
    return "SigningKey[" + Hash.fingerprint(publicKey()) + "]";
  }
}
