package io.hushgrid.protocol.crypto;

import io.hushgrid.schemas.Bytes;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

/**
 * SHA-256 over a label and a list of fields, each after its big-endian 32-bit length, so no two
 * lists collide.
 */
public final class Hash {
  private final MessageDigest sha256;

  private Hash() {
    try {
      sha256 = MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has SHA-256", e);
    }
  }

  /** Starts a hash whose first field says what it is for. */
  public static Hash of(String label) {
    return new Hash().add(label);
  }

  /** A short name for a public key, for people to compare: its first eight bytes. */
  public static String fingerprint(Bytes publicKey) {
    return publicKey.hex().substring(0, Math.min(16, 2 * publicKey.length()));
  }

  /** Adds a field. */
  public Hash add(Bytes field) {
    sha256.update(ByteBuffer.allocate(Integer.BYTES).putInt(field.length()).array());
    field.feed(sha256);
    return this;
  }

  /** Adds a text in UTF-8. */
  public Hash add(String field) {
    return add(Bytes.adopt(field.getBytes(StandardCharsets.UTF_8)));
  }

  /** Adds a number as eight big-endian bytes. */
  public Hash add(long field) {
    return add(Bytes.adopt(ByteBuffer.allocate(Long.BYTES).putLong(field).array()));
  }

  /** The 32-byte digest. */
  public Bytes finish() {
    return Bytes.adopt(sha256.digest());
  }
}
