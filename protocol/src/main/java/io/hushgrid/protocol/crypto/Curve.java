package io.hushgrid.protocol.crypto;

import java.security.GeneralSecurityException;
import java.security.InvalidKeyException;
import java.security.Provider;
import java.util.Optional;
import javax.crypto.KeyAgreement;
import org.bouncycastle.math.ec.rfc7748.X25519;
import org.conscrypt.OpenSSLX25519PrivateKey;
import org.conscrypt.OpenSSLX25519PublicKey;

/**
 * X25519, which is most of what an agent spends on enrolling. Each library gives the same bytes.
 */
interface Curve {
  /** BouncyCastle, which runs anywhere. */
  Curve PORTABLE = Curve::agreeInJava;

  /** BoringSSL, wherever it loads. */
  Curve FASTEST = BoringSsl.tried(Curve::of).orElse(PORTABLE);

  /** The secret that two 32-byte keys share, or nothing if the partner's is of low order. */
  Optional<byte[]> agree(byte[] secret, byte[] partnerKey);

  private static Optional<byte[]> agreeInJava(byte[] secret, byte[] partnerKey) {
    byte[] shared = new byte[X25519.POINT_SIZE];
    return X25519.calculateAgreement(secret, 0, partnerKey, 0, shared, 0)
        ? Optional.of(shared)
        : Optional.empty();
  }

  private static Optional<Curve> of(Provider provider) {
    Curve curve = (secret, partnerKey) -> agreeWith(provider, secret, partnerKey);
    byte[] basePoint = new byte[X25519.POINT_SIZE];
    basePoint[0] = 9;
    return curve.agree(basePoint, basePoint).map(unused -> curve);
  }

  private static Optional<byte[]> agreeWith(Provider provider, byte[] secret, byte[] partnerKey) {
    OpenSSLX25519PrivateKey key = new OpenSSLX25519PrivateKey(secret);
    try {
      KeyAgreement agreement = KeyAgreement.getInstance("XDH", provider);
      agreement.init(key);
      agreement.doPhase(new OpenSSLX25519PublicKey(partnerKey), true);
      return Optional.of(agreement.generateSecret());
    } catch (InvalidKeyException e) {
      return Optional.empty();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("Conscrypt has no X25519", e);
    } finally {
      key.destroy();
    }
  }
}
