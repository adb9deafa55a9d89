package io.hushgrid.protocol.crypto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Protocol;
import java.security.GeneralSecurityException;
import java.util.HexFormat;
import java.util.List;
import javax.crypto.Cipher;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PublishedVectorsTest {
  private final RunKey alice =
      RunKey.fromSecret(hex("77076d0a7318a57d3c16c17251b26645df4c2f87ebc0992ab177fba51db92c2a"));
  private final RunKey bob =
      RunKey.fromSecret(hex("5dab087e624a8a4b79e17f8b83800ee66f3bb1292618b6fd1c2f8b27ff88e0eb"));

  @Test
  void x25519AgreesWithRfc7748() {
    byte[] shared = hex("4a5d9d5ba4ce2de1728e3bf480350f25e07e21c947d19e3376f09b3c1e161742");
    assertThat(alice.publicKey().hex())
        .isEqualTo("8520f0098930a754748b7ddcb43ef75a0dbf3a0d26381af4eba4a98eaa9b4e6a");
    assertThat(bob.publicKey().hex())
        .isEqualTo("de9edb7d7b7dc1b4d35b61c2ece435373f8343c85b78674dadfc7e146f882b4f");
    assertThat(alice.sharedSecret(bob.publicKey())).isEqualTo(shared);
    assertThat(bob.sharedSecret(alice.publicKey())).isEqualTo(shared);
  }

  /** The second key has its top bit set, which X25519 must ignore. */
  @Test
  void bothLibrariesAgreeWithRfc7748AndRefuseALowOrder() {
    for (Curve curve : List.of(Curve.PORTABLE, Curve.FASTEST)) {
      byte[] secret = hex("4b66e9d4d1b4673c5ad22691957d6af5c11b6421e0ea01d42ca4169e7918ba0d");
      assertThat(
              curve.agree(
                  secret, hex("e5210f12786811d3f4b7959d0538ae2c31dbe7106fc03c3efc4cd549c715a493")))
          .contains(hex("95cbde9476e8907d7aade45cb4b873f88b595a68799fa152e6f8f7647aac7957"));
      assertThat(curve.agree(secret, hex("01" + "00".repeat(31)))).isEmpty();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "000102030405060708090a0b0c,f0f1f2f3f4f5f6f7f8f9,3cb25f25faacd57a90434f64d0362f2a2d2d0a90cf1a5a4c5db02d56ecc4c5bf34007208d5b887185865",
    "'','',8da4e775a563c18f715f802a063c5a31b8a11f5c5ee1879ec3454e5f3c738d2d9d201395faa4b61a96c8"
  })
  void hkdfAgreesWithRfc5869(String salt, String info, String output) throws Exception {
    assertThat(new PairSecret(hex("0b".repeat(22)), Bytes.fromHex(salt)).expand(hex(info), 42))
        .isEqualTo(hex(output));
  }

  @Test
  void ed25519AgreesWithRfc8032() {
    SigningKey key =
        SigningKey.fromSecret(
            hex("4ccd089b28ff96da9db6c346ec114e0f5b8a319f35aba624da8cf6ed4fb8a6fb"));
    Bytes signature =
        Bytes.fromHex(
            "92a009a9f0d4cab8720e820b5f642540a2b27b5416503f8fb3762223ebdb69da"
                + "085ac1e43e15996e458f3613d0f11d8c387b2eaeb4302aeeb00d291612bb0c00");
    assertThat(key.publicKey().hex())
        .isEqualTo("3d4017c3e843895a92b70aa74d1b7ebc9c982ccf2ec4968cc0cd55f12af4660c");
    assertThat(key.sign(Bytes.fromHex("72"))).isEqualTo(signature);
    assertThat(SigningKey.verifies(key.publicKey(), Bytes.fromHex("72"), signature)).isTrue();
    assertThat(SigningKey.verifies(key.publicKey(), Bytes.fromHex("73"), signature)).isFalse();
    assertThat(SigningKey.verifies(key.publicKey(), Bytes.fromHex("72"), Bytes.EMPTY)).isFalse();
  }

  /** The expected stream comes from Python's hmac and OpenSSL's AES-256-CTR. */
  @Test
  void aMaskIsTheAesStreamOfThePairsKeyForTheQuery() {
    Masks masks = masks(alice.agree(bob.publicKey(), Bytes.fromHex("01".repeat(32))));
    assertThat(masks.hide(new long[3], Bytes.fromHex("02".repeat(32))).hex())
        .isEqualTo("f29605cd42d48858f96cb7b1fb1212ecb43be79cbb16874b");
  }

  /** Sizes on both sides of the pieces in which the stream is made. */
  @ParameterizedTest
  @ValueSource(ints = {1, 127, 1023, 1024, 1025, 2048, 3073})
  void aMaskOfAnyLengthIsOneUnbrokenStream(int entries) throws GeneralSecurityException {
    PairSecret pair = alice.agree(bob.publicKey(), Bytes.EMPTY);
    byte[] key = pair.expand(Hash.of("hushgrid/mask/v1").add(Bytes.EMPTY).finish().toArray(), 32);
    Cipher aes = Cipher.getInstance("AES/CTR/NoPadding");
    aes.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(key, "AES"), new IvParameterSpec(new byte[16]));
    assertThat(masks(pair).hide(new long[entries], Bytes.EMPTY).toArray())
        .isEqualTo(aes.doFinal(new byte[entries * Long.BYTES]));
  }

  @Test
  void aPartnersKeyOfLowOrderOrTheWrongLengthIsRefused() {
    for (Bytes key : List.of(Bytes.adopt(new byte[32]), Bytes.fromHex("09"))) {
      assertThatThrownBy(() -> alice.agree(key, Bytes.EMPTY))
          .hasMessageStartingWith("false-run-key");
    }
  }

  @Test
  void erasedSecretsCannotBeUsed() {
    Masks masks = masks(alice.agree(bob.publicKey(), Bytes.EMPTY));
    masks.erase();
    alice.erase();
    assertThatThrownBy(() -> masks.hide(new long[1], Bytes.EMPTY)).hasMessageContaining("erased");
    assertThatThrownBy(alice::exportSecret).hasMessageContaining("erased");
  }

  private static byte[] hex(String digits) {
    return HexFormat.of().parseHex(digits);
  }

  private static Masks masks(PairSecret pair) {
    return new Masks(Protocol.V1, List.of(new Masks.Pair(pair, Bytes.EMPTY)), List.of());
  }
}
