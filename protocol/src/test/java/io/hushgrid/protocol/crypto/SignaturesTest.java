package io.hushgrid.protocol.crypto;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An auditor on one platform must accept just the records that an operator on another did. */
class SignaturesTest {
  private final Random random = new Random(1);

  @Test
  void bothLibrariesSignAndJudgeAlike() {
    for (int i = 0; i < 200; i++) {
      byte[] secret = bytes(32);
      byte[] message = bytes(i % 40);
      byte[] key = SigningKey.fromSecret(secret).publicKey().toArray();
      byte[] signature = Signatures.fastest().sign(secret, key, message);
      assertThat(signature).isEqualTo(Signatures.PORTABLE.sign(secret, key, message));
      assertThat(Signatures.fastest().verifies(key, message, signature)).isTrue();

      byte[] spoilt = i % 2 == 0 ? signature : key;
      spoilt[random.nextInt(spoilt.length)] ^= (byte) (1 << random.nextInt(8));
      assertThat(Signatures.fastest().verifies(key, message, signature)).isFalse();
    }
  }

  // The neutral point, in its own spelling and in two others, and the point of order two.
  @ParameterizedTest
  @ValueSource(
      strings = {
        "0100000000000000000000000000000000000000000000000000000000000000",
        "0100000000000000000000000000000000000000000000000000000000000080",
        "eeffffffffffffffffffffffffffffffffffffffffffffffffffffffffffff7f",
        "ecffffffffffffffffffffffffffffffffffffffffffffffffffffffffffff7f"
      })
  void aKeyForWhichAnyoneCanSignIsRefusedByBoth(String hex) {
    byte[] key = HexFormat.of().parseHex(hex);
    byte[] forged = new byte[64];
    forged[0] = 1;
    for (int i = 0; i < 16; i++) {
      byte[] message = bytes(32);
      assertThat(Signatures.PORTABLE.verifies(key, message, forged)).isFalse();
      assertThat(Signatures.fastest().verifies(key, message, forged)).isFalse();
    }
  }

  private byte[] bytes(int length) {
    byte[] bytes = new byte[length];
    random.nextBytes(bytes);
    return bytes;
  }
}
