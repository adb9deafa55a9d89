package io.hushgrid.protocol.identity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Certificate;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class KeyFilesTest {
  private static final List<String> ODD_IDS = List.of("../up", "Haus Müller\n7", "EV", "ev");

  @TempDir Path directory;
  private ThrowAwayKeys set;

  @BeforeEach
  void makeKeys() {
    set = ThrowAwayKeys.create(directory, List.of(List.of("home-1", "home-2"), ODD_IDS), 2);
  }

  @Test
  void everyAgentOfEveryHostHoldsACertificateThatIsTrusted() throws IOException {
    assertThat(set.agents(1).credentials().keySet()).containsExactlyInAnyOrderElementsOf(ODD_IDS);
    Trust trust = set.publicKeys().trust();
    set.agents(0)
        .credentials()
        .values()
        .forEach(agent -> trust.check(agent.certificate(), Instant.now()));
    assertThat(set.publicKeys().fleetSize(Instant.now())).isEqualTo(6);
    assertThat(Files.readString(directory.resolve("public/roster"))).doesNotContain("home");
  }

  @Test
  void readsTheFirstVersionOfTheFormat() throws IOException {
    // The first test vector of RFC 8032.
    String open = "d75a980182b10ab7d54bfed3c964073a0ee172f3daa62325af021a68f707511a";
    Files.writeString(
        set.signingKey(Party.OPERATOR),
        "hushgrid signing-key 1\r\nparty operator\r\npublic "
            + open
            + "\r\nsecret 9d61b19deffd5a60ba844af492ec2cc44449c5697b326919703bac031cae7f60\r\n");
    assertThat(
            KeyFiles.readSigningKey(set.signingKey(Party.OPERATOR), Party.OPERATOR)
                .publicKey()
                .hex())
        .isEqualTo(open);
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aSecretMayBeOpenToItsGroupButToNoOneElse() throws IOException {
    Path file = set.signingKey(Party.OPERATOR);
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-------");
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("r--r-----"));
    assertThat(KeyFiles.readSigningKey(file, Party.OPERATOR).publicKey())
        .isEqualTo(set.publicKeys().of(Party.OPERATOR));
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-r--r--"));
    assertThatThrownBy(() -> KeyFiles.readSigningKey(file, Party.OPERATOR))
        .hasMessageContaining("chmod 600");
  }

  @Test
  void refusesTheWrongPartyKindOrVersion() throws IOException {
    Path file = set.signingKey(Party.AUDITOR);
    assertThatThrownBy(() -> KeyFiles.readSigningKey(file, Party.OPERATOR))
        .hasMessageContaining("an auditor's key");
    assertThatThrownBy(() -> KeyFiles.readPublicKey(file, Party.AUDITOR))
        .hasMessageContaining("this is a signing-key file");
    Files.writeString(file, Files.readString(file).replace("signing-key 1", "signing-key 2"));
    assertThatThrownBy(() -> KeyFiles.readSigningKey(file, Party.AUDITOR))
        .hasMessageContaining("newer Hushgrid");
  }

  @Test
  void neverOverwritesAKey() {
    SigningKey other = SigningKey.generate(new SecureRandom());
    assertThatThrownBy(
            () -> KeyFiles.writeSigningKey(set.signingKey(Party.OPERATOR), Party.OPERATOR, other))
        .hasMessageContaining("never overwritten");
    Bytes before = set.agents(0).keys().get("home-1").publicKey();
    assertThat(
            set.agents(0)
                .generate(List.of("home-1", "home-3"), new SecureRandom())
                .get("home-1")
                .publicKey())
        .isEqualTo(before);
    assertThat(set.agents(0).credentials()).containsOnlyKeys("home-1", "home-2");
  }

  @Test
  void aRevocationCannotBeEditedOutOrRolledBack() throws IOException {
    Path file = directory.resolve("public/revocations");
    String first = Files.readString(file);
    Certificate block = set.publicKeys().roster().certificates().get(0);
    Revocations.NONE
        .plus(List.of(block.block()))
        .write(file, KeyFiles.readSigningKey(set.signingKey(Party.AUTHORITY), Party.AUTHORITY));
    Path data = directory.resolve("data");
    assertThatThrownBy(() -> set.publicKeys().trust(data).check(block, Instant.now()))
        .isInstanceOf(Rejection.class);
    assertThat(set.publicKeys().fleetSize(Instant.now())).isEqualTo(4);

    Files.writeString(file, Files.readString(file).replace("block " + block.block(), ""));
    assertThatThrownBy(() -> set.publicKeys().trust()).hasMessageContaining("did not sign");
    Files.writeString(file, first);
    assertThatThrownBy(() -> set.publicKeys().trust(data))
        .hasMessageContaining("1 was seen before");
  }

  @Test
  void refusesARosterThatWasCutShortOrAltered() throws IOException {
    Path file = directory.resolve("public/roster");
    List<String> lines = Files.readAllLines(file);
    Files.write(file, lines.subList(0, lines.size() - 1));
    assertThatThrownBy(() -> Roster.read(file)).hasMessageContaining("blocks are missing");
    Files.writeString(file, String.join("\n", lines).replaceFirst(" 2(...-)", " 3$1"));
    assertThatThrownBy(() -> Roster.read(file)).hasMessageContaining("did not sign");
  }
}
