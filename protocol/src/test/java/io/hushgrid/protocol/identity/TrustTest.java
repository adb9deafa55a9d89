package io.hushgrid.protocol.identity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Certificate;
import io.hushgrid.schemas.message.EnrolmentRecord;
import io.hushgrid.schemas.message.SignedRunKey;
import java.security.SecureRandom;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class TrustTest {
  private static final Instant EXPIRY = Instant.parse("2030-01-01T00:00:00Z");
  private final SecureRandom random = new SecureRandom();
  private final Authority authority = new Authority(SigningKey.generate(random));
  private final List<Credentials> agents = authority.issue(23, 5, EXPIRY, random);
  private final Certificate block = agents.get(0).certificate();
  private final Trust trust = new Trust(authority.publicKey(), Set.of());

  @Test
  void everyAgentIsDealtIntoOneBlockOfAtLeastTheGivenSize() {
    List<Certificate> blocks = agents.stream().map(Credentials::certificate).distinct().toList();
    assertThat(blocks)
        .hasSize(4)
        .allSatisfy(each -> assertThat(each.members()).hasSizeBetween(5, 6));
    assertThat(blocks.stream().flatMap(each -> each.members().stream()))
        .hasSize(23)
        .doesNotHaveDuplicates();
  }

  @Test
  void aChangedCertificateIsRefusedEvenAfterTheTrueOneWasSeen() {
    trust.check(block, Instant.EPOCH);
    for (Certificate changed :
        List.of(
            new Certificate("other", block.members(), EXPIRY, block.signature()),
            new Certificate(
                block.block(), block.members().subList(0, 4), EXPIRY, block.signature()),
            new Certificate(
                block.block(), block.members(), EXPIRY.plusSeconds(1), block.signature()),
            new Certificate(block.block(), block.members(), EXPIRY, Bytes.EMPTY))) {
      assertThatThrownBy(() -> trust.check(changed, Instant.EPOCH))
          .hasMessageStartingWith("uncertified");
    }
  }

  @Test
  void expiredAndRevokedCertificatesAreRefusedByName() {
    assertThatThrownBy(() -> trust.check(block, EXPIRY))
        .hasMessageStartingWith("certificate-expired");
    assertThatThrownBy(
            () ->
                new Trust(authority.publicKey(), Set.of(block.block())).check(block, Instant.EPOCH))
        .hasMessageStartingWith("revoked");
  }

  @Test
  void aSignedRunKeyThatNoPartnerCouldUseDoesNotEnrol() {
    Credentials agent = agents.get(0);
    Bytes run = Bytes.fromHex("01");
    for (String key : List.of("09", "00".repeat(32))) {
      EnrolmentRecord record =
          new EnrolmentRecord(
              "run", run, agent.certificate(), agent.sign(Bytes.fromHex(key), run), 0);
      assertThatThrownBy(
              () -> Enrolments.check(record, agent.key().publicKey(), run, trust, Instant.EPOCH))
          .hasMessageContaining("not a usable X25519 key");
    }
  }

  @Test
  void aRunKeyHoldsForOneAgentInOneRun() {
    Bytes agent = agents.get(0).key().publicKey();
    SignedRunKey key = agents.get(0).sign(Bytes.fromHex("09"), Bytes.fromHex("01"));
    Credentials.checkRunKey(agent, key, Bytes.fromHex("01"));
    assertThatThrownBy(() -> Credentials.checkRunKey(agent, key, Bytes.fromHex("02")))
        .hasMessageStartingWith("false-run-key");
    assertThatThrownBy(
            () ->
                Credentials.checkRunKey(agents.get(1).key().publicKey(), key, Bytes.fromHex("01")))
        .hasMessageStartingWith("false-run-key");
  }
}
