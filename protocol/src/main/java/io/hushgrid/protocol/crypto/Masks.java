package io.hushgrid.protocol.crypto;

import io.hushgrid.protocol.query.Entries;
import io.hushgrid.schemas.Bytes;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.GeneralSecurityException;
import java.util.List;
import javax.crypto.Cipher;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/**
 * One member's masks: for each partner, an AES-256-CTR stream that the member with the lower place
 * adds and the other subtracts. It stands in for the random shares of the paper's SMCA.
 *
 * <p>The masks hide an answer only from those who lack some partner's secret, and only if no second
 * answer is masked for the same query. Keeping to that is the caller's duty.
 */
public final class Masks {
  private static final int KEY_BYTES = 32;
  // The JDK uses the processor's AES only once it has been called often, so call it in pieces.
  private static final byte[] ZEROS = new byte[1024];
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  // Each key makes one stream, so the counter may start at zero.
  private static final IvParameterSpec ZERO_COUNTER = new IvParameterSpec(new byte[16]);
  private static final ThreadLocal<Cipher> AES = ThreadLocal.withInitial(Masks::newCipher);

  private final String label;
  private final List<Pair> added;
  private final List<Pair> subtracted;

  /**
   * What a member shares with one partner.
   *
   * @param secret Their secret.
   * @param binding The digest of who they are and in which cohort; empty under protocol 1.
   */
  public record Pair(PairSecret secret, Bytes binding) {}

  /**
   * Takes what a member shares with its partners.
   *
   * @param added those with partners in higher places
   * @param subtracted those with partners in lower places
   */
  public Masks(int protocol, List<Pair> added, List<Pair> subtracted) {
    if (added.isEmpty() && subtracted.isEmpty()) {
      throw new IllegalArgumentException("a member with no partner would answer in the clear");
    }
    label = "hushgrid/mask/v" + protocol;
    this.added = List.copyOf(added);
    this.subtracted = List.copyOf(subtracted);
  }

  /** The answer under the masks of one query, packed for a share. */
  public Bytes hide(long[] answer, Bytes queryDigest) {
    byte[] ofQuery = Hash.of(label).add(queryDigest).finish().toArray();
    long[] masked = answer.clone();
    byte[] stream = new byte[masked.length * Long.BYTES];
    for (Pair pair : added) {
      fill(stream, pair, ofQuery);
      for (int i = 0; i < masked.length; i++) {
        masked[i] += (long) LONGS.get(stream, i * Long.BYTES);
      }
    }
    for (Pair pair : subtracted) {
      fill(stream, pair, ofQuery);
      for (int i = 0; i < masked.length; i++) {
        masked[i] -= (long) LONGS.get(stream, i * Long.BYTES);
      }
    }
    return Entries.pack(masked);
  }

  /** Overwrites every pair's secret. */
  public void erase() {
    added.forEach(pair -> pair.secret.erase());
    subtracted.forEach(pair -> pair.secret.erase());
  }

  private static void fill(byte[] stream, Pair pair, byte[] ofQuery) {
    byte[] info =
        ByteBuffer.allocate(ofQuery.length + pair.binding.length())
            .put(ofQuery)
            .put(pair.binding.buffer())
            .array();
    try {
      Cipher aes = AES.get();
      aes.init(
          Cipher.ENCRYPT_MODE,
          new SecretKeySpec(pair.secret.expand(info, KEY_BYTES), "AES"),
          ZERO_COUNTER);
      int filled = 0;
      while (stream.length - filled > ZEROS.length) {
        filled += aes.update(ZEROS, 0, ZEROS.length, stream, filled);
      }
      aes.doFinal(ZEROS, 0, stream.length - filled, stream, filled);
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("AES-CTR failed", e);
    }
  }

  private static Cipher newCipher() {
    try {
      return Cipher.getInstance("AES/CTR/NoPadding");
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this JDK has no AES-CTR", e);
    }
  }
}
