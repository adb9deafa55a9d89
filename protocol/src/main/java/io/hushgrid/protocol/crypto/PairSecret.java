package io.hushgrid.protocol.crypto;

import io.hushgrid.schemas.Bytes;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.conscrypt.Hkdf;

/**
 * What two partners share for a run: the HKDF-SHA256 extract of their X25519 secret, salted with
 * the announcement's digest.
 */
public final class PairSecret {
  // Conscrypt's HKDF runs on the JDK's SHA-256, which uses the processor's own instructions.
  private static final String HMAC = "HmacSHA256";

  private final byte[] extract;
  private boolean erased;

  PairSecret(byte[] sharedSecret, Bytes salt) {
    try {
      extract = new Hkdf(HMAC).extract(salt.toArray(), sharedSecret);
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("every JDK has HMAC-SHA256", e);
    }
  }

  /** HKDF's expand step. */
  byte[] expand(byte[] info, int length) throws GeneralSecurityException {
    if (erased) {
      throw new IllegalStateException("the pair's secret has been erased");
    }
    return new Hkdf(HMAC).expand(extract, info, length);
  }

  /** Whether no two of the secrets are the same. */
  public static boolean allDiffer(List<PairSecret> secrets) {
    Set<ByteBuffer> seen = new HashSet<>();
    return secrets.stream().allMatch(secret -> seen.add(ByteBuffer.wrap(secret.extract)));
  }

  /** Overwrites the secret. */
  public void erase() {
    erased = true;
    Arrays.fill(extract, (byte) 0);
  }

  @Override
  public String toString() {
    return "PairSecret[hidden]";
  }
}
