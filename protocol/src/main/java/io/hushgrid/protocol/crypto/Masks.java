package io.hushgrid.protocol.crypto;

import io.hushgrid.protocol.query.Entries;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Protocol;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.GeneralSecurityException;
import java.security.Provider;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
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
  private static final String CTR = "AES/CTR/NoPadding";

  // BoringSSL sets a key in a sixth of the JDK's time, and is at full speed from its first call.
  private static final Optional<Provider> NATIVE =
      BoringSsl.tried(provider -> Optional.of(provider).filter(Masks::streamsAsTheJdk));

  private static final byte[] ZEROS = new byte[8192];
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
  public Masks(Protocol protocol, List<Pair> added, List<Pair> subtracted) {
    if (added.isEmpty() && subtracted.isEmpty()) {
      throw new IllegalArgumentException("a member with no partner would answer in the clear");
    }
    label = "hushgrid/mask/v" + protocol;
    this.added = List.copyOf(added);
    this.subtracted = List.copyOf(subtracted);
  }

  private Masks() {
    label = "";
    added = List.of();
    subtracted = List.of();
  }

  /** For a member that is to answer in the clear. */
  public static Masks none() {
    return new Masks();
  }

  /** The answer under the masks of one query, packed for a share. */
  public Bytes hide(long[] answer, Bytes queryDigest) {
    byte[] ofQuery = Hash.of(label).add(queryDigest).finish().toArray();
    long[] masked = answer.clone();
    byte[] piece = new byte[ZEROS.length];
    try {
      for (Pair pair : added) {
        apply(streamOf(pair, ofQuery), true, piece, masked);
      }
      for (Pair pair : subtracted) {
        apply(streamOf(pair, ofQuery), false, piece, masked);
      }
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("AES-CTR failed", e);
    }

    return Entries.pack(masked);
  }

  /** Overwrites every pair's secret. */
  public void erase() {
    added.forEach(pair -> pair.secret.erase());
    subtracted.forEach(pair -> pair.secret.erase());
  }

  private static Cipher streamOf(Pair pair, byte[] ofQuery) throws GeneralSecurityException {
    byte[] info =
        ByteBuffer.allocate(ofQuery.length + pair.binding.length())
            .put(ofQuery)
            .put(pair.binding.buffer())
            .array();
    Cipher aes = AES.get();
    aes.init(
        Cipher.ENCRYPT_MODE,
        new SecretKeySpec(pair.secret.expand(info, KEY_BYTES), "AES"),
        ZERO_COUNTER);
    return aes;
  }

  /** Each piece of the stream is used while it is still in the processor's nearest cache. */
  private static void apply(Cipher stream, boolean adds, byte[] piece, long[] masked)
      throws GeneralSecurityException {
    for (int first = 0; first < masked.length; first += piece.length / Long.BYTES) {
      int count = Math.min(piece.length / Long.BYTES, masked.length - first);
      if (stream.update(ZEROS, 0, count * Long.BYTES, piece, 0) != count * Long.BYTES) {
        throw new IllegalStateException("this AES-CTR holds bytes back");
      }
      if (adds) {
        for (int i = 0; i < count; i++) {
          masked[first + i] += (long) LONGS.get(piece, i * Long.BYTES);
        }
      } else {
        for (int i = 0; i < count; i++) {
          masked[first + i] -= (long) LONGS.get(piece, i * Long.BYTES);
        }
      }
    }
  }

  private static boolean streamsAsTheJdk(Provider provider) {
    try {
      return Arrays.equals(
          sampleOf(Cipher.getInstance(CTR, provider)), sampleOf(Cipher.getInstance(CTR)));
    } catch (GeneralSecurityException e) {
      return false;
    }
  }

  private static byte[] sampleOf(Cipher aes) throws GeneralSecurityException {
    aes.init(
        Cipher.ENCRYPT_MODE,
        new SecretKeySpec(new byte[KEY_BYTES], "AES"),
        new IvParameterSpec(new byte[16]));
    return aes.update(new byte[5 * Long.BYTES]);
  }

  private static Cipher newCipher() {
    try {
      return NATIVE.isPresent() ? Cipher.getInstance(CTR, NATIVE.get()) : Cipher.getInstance(CTR);
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this JDK has no AES-CTR", e);
    }
  }
}
