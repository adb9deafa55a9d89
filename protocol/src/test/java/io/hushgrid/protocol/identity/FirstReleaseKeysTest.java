package io.hushgrid.protocol.identity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hushgrid.protocol.crypto.SigningKey;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** On files that release 0.1.0 wrote. Never make them anew. */
class FirstReleaseKeysTest {
  private static final Path FIXTURE = Path.of("src/test/resources/keys-0.1.0");
  private static final Instant EXPIRY = Instant.parse("2031-01-01T00:00:00Z");

  @TempDir Path folder;
  private PublicKeys published;
  private SigningKey authority;

  /** Git keeps no permissions, and secrets need them. */
  @BeforeEach
  void copy() throws IOException {
    try (Stream<Path> files = Files.walk(FIXTURE)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        Path copy = folder.resolve(FIXTURE.relativize(file));
        Files.createDirectories(copy.getParent());
        Files.setPosixFilePermissions(
            Files.copy(file, copy), PosixFilePermissions.fromString("rw-------"));
      }
    }
    published = new PublicKeys(folder.resolve("public"), true);
    authority = KeyFiles.readSigningKey(folder.resolve("authority.key"), Party.AUTHORITY);
  }

  private String revocations() throws IOException {
    return Files.readString(published.directory().resolve(Revocations.FILE));
  }

  @Test
  void everyKindOfFileOpens() {
    assertThat(KeyFiles.readSigningKey(folder.resolve("operator.key"), Party.OPERATOR).publicKey())
        .isEqualTo(published.of(Party.OPERATOR));
    assertThat(
            new AgentKeys(folder.resolve("depot"))
                .credentials().values().stream().map(agent -> agent.key().publicKey()))
        .hasSize(6)
        .containsExactlyInAnyOrderElementsOf(
            KeyFiles.readPublicKeys(folder.resolve("depot.pub"), Party.AGENT));
    assertThat(published.revocations().blocks()).hasSize(1);
    assertThat(published.trust(folder.resolve("data")).isStale(EXPIRY)).isFalse();
  }

  @Test
  void theDirectoryKeepsItsFormatUntilItIsUpgraded() throws IOException {
    try (Registrar registrar = new Registrar(authority, published)) {
      registrar.revoke(List.of(published.roster().certificates().get(0).block()), List.of());
      assertThat(revocations()).startsWith("hushgrid revocations 1\n");
      assertThatThrownBy(() -> registrar.refresh(EXPIRY)).hasMessageContaining("keys upgrade");
      Set<String> revoked = published.revocations().blocks();

      assertThat(registrar.upgrade()).isTrue();
      assertThat(revocations()).startsWith("hushgrid revocations 2\n");
      assertThat(published.revocations().blocks()).isEqualTo(revoked);
    }
  }

  @Test
  void anExpiredListStopsOnlyThoseWhoRequireAFreshOneAndItsExpiryIsSigned() throws IOException {
    try (Registrar registrar = new Registrar(authority, published)) {
      registrar.upgrade();
      registrar.refresh(EXPIRY);
    }

    assertThat(published.trust().isStale(EXPIRY.minusSeconds(1))).isFalse();
    assertThat(published.trust().isStale(EXPIRY)).isTrue();
    assertThat(new PublicKeys(published.directory()).trust().isStale(EXPIRY)).isFalse();
    String signed = revocations();
    for (String forged :
        List.of(
            signed.replace(EXPIRY.toString(), "never"),
            signed.replace("revocations 2", "revocations 1"))) {
      Files.writeString(published.directory().resolve(Revocations.FILE), forged);
      assertThatThrownBy(published::revocations).hasMessageContaining("did not sign");
    }
  }

  @Test
  void aNewAuthorityKeepsEveryBlockAndRevocation() {
    PublicKeys next = new PublicKeys(folder.resolve("next"));
    SigningKey key =
        AuthorityReplacement.replace(published, folder.resolve("secrets"), next.directory());

    assertThat(next.of(Party.AUTHORITY))
        .isEqualTo(key.publicKey())
        .isNotEqualTo(authority.publicKey());
    assertThat(next.of(Party.OPERATOR)).isEqualTo(published.of(Party.OPERATOR));
    assertThat(next.roster().certificates())
        .usingRecursiveFieldByFieldElementComparatorIgnoringFields("signature")
        .isEqualTo(published.roster().certificates());
    assertThat(next.revocations().blocks()).isEqualTo(published.revocations().blocks());
    assertThatThrownBy(
            () -> next.trust().check(published.roster().certificates().get(0), Instant.EPOCH))
        .hasMessageStartingWith("uncertified");
  }
}
