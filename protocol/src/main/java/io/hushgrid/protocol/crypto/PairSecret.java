package io.hushgrid.protocol.crypto;

import io.hushgrid.schemas.Bytes;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.bouncycastle.crypto.digests.SHA256Digest;
import org.bouncycastle.crypto.generators.HKDFBytesGenerator;
import org.bouncycastle.crypto.params.HKDFParameters;

/**
 * What two partners share for a run: the HKDF-SHA256 extract of their X25519 secret, salted with
 * the announcement's digest.
 */
public final class PairSecret {
  private final byte[] extract;
  private boolean erased;

  PairSecret(byte[] sharedSecret, Bytes salt) {
    extract = new HKDFBytesGenerator(new SHA256Digest()).extractPRK(salt.toArray(), sharedSecret);
  }

  /** HKDF's expand step. */
  byte[] expand(byte[] info, int length) {
    if (erased) {
      throw new IllegalStateException("the pair's secret has been erased");
    }
    HKDFBytesGenerator hkdf = new HKDFBytesGenerator(new SHA256Digest());
    hkdf.init(HKDFParameters.skipExtractParameters(extract, info));
    byte[] key = new byte[length];
    hkdf.generateBytes(key, 0, length);
    return key;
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
