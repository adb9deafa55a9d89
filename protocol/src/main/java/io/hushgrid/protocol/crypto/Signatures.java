package io.hushgrid.protocol.crypto;

import java.security.GeneralSecurityException;
import java.security.Provider;
import java.security.Signature;
import java.util.Optional;
import org.bouncycastle.math.ec.rfc8032.Ed25519;
import org.conscrypt.OpenSslEdDsaPrivateKey;
import org.conscrypt.OpenSslEdDsaPublicKey;

/** Ed25519. Each library gives the same bytes, and here also the same verdicts. */
class Signatures {
  /** BouncyCastle, which runs anywhere. */
  static final Signatures PORTABLE = new Signatures();

  private Signatures() {}

  /** BoringSSL, wherever it loads. */
  static Signatures fastest() {
    return Native.WORKING.orElse(PORTABLE);
  }

  byte[] sign(byte[] secret, byte[] publicKey, byte[] message) {
    byte[] signature = new byte[Ed25519.SIGNATURE_SIZE];
    Ed25519.sign(secret, 0, publicKey, 0, message, 0, message.length, signature, 0);
    return signature;
  }

  boolean verifies(byte[] publicKey, byte[] message, byte[] signature) {
    return Ed25519.verify(signature, 0, publicKey, 0, message, 0, message.length);
  }

  private static final class Native extends Signatures {
    static final Optional<Signatures> WORKING = BoringSsl.tried(Native::of);

    private final Provider provider;

    private Native(Provider provider) {
      this.provider = provider;
    }

    private static Optional<Signatures> of(Provider provider) {
      Signatures signatures = new Native(provider);
      byte[] secret = new byte[Ed25519.SECRET_KEY_SIZE];
      byte[] publicKey = new byte[Ed25519.PUBLIC_KEY_SIZE];
      Ed25519.generatePublicKey(secret, 0, publicKey, 0);
      return Optional.of(signatures)
          .filter(
              tried -> PORTABLE.verifies(publicKey, secret, tried.sign(secret, publicKey, secret)));
    }

    @Override
    byte[] sign(byte[] secret, byte[] publicKey, byte[] message) {
      try {
        Signature signer = Signature.getInstance("EdDSA", provider);
        signer.initSign(new OpenSslEdDsaPrivateKey(secret));
        signer.update(message);
        return signer.sign();
      } catch (GeneralSecurityException e) {
        throw new IllegalStateException("Conscrypt has no Ed25519", e);
      }
    }

    /**
     * Parties with different libraries must agree on every record. BouncyCastle refuses more keys
     * and accepts more signatures than BoringSSL, so it has the word on both.
     */
    @Override
    boolean verifies(byte[] publicKey, byte[] message, byte[] signature) {
      return (Ed25519.validatePublicKeyPartial(publicKey, 0)
              && verifiesNatively(publicKey, message, signature))
          || super.verifies(publicKey, message, signature);
    }

    private boolean verifiesNatively(byte[] publicKey, byte[] message, byte[] signature) {
      try {
        Signature verifier = Signature.getInstance("EdDSA", provider);
        verifier.initVerify(new OpenSslEdDsaPublicKey(publicKey));
        verifier.update(message);
        return verifier.verify(signature);
      } catch (GeneralSecurityException e) {
        return false;
      }
    }
  }
}
