package io.hushgrid.agent.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.protocol.identity.Authority;
import io.hushgrid.protocol.identity.KeyFiles;
import io.hushgrid.protocol.identity.Party;
import io.hushgrid.protocol.identity.Revocations;
import io.hushgrid.protocol.identity.Roster;
import io.hushgrid.protocol.identity.ThrowAwayKeys;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Ceilings;
import io.hushgrid.schemas.message.Certificate;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KeyringTest {
  @TempDir Path folder;

  @Test
  void takesNewAgentsAndRevocationsButNeverAnOlderList() throws IOException {
    ThrowAwayKeys keys = ThrowAwayKeys.create(folder.resolve("keys"), List.of("a", "b"));
    Keyring keyring =
        new Keyring(
            keys.agents(0), keys.publicKeys(), Files.createDirectory(folder.resolve("data")));
    SigningKey authority =
        KeyFiles.readSigningKey(keys.signingKey(Party.AUTHORITY), Party.AUTHORITY);
    Certificate first = keyring.keys().agents().get("a").certificate();
    assertThat(keyring.refresh()).isFalse();

    SecureRandom random = new SecureRandom();
    List<Bytes> newcomers =
        keys.agents(0).generate(List.of("c", "d"), random).values().stream()
            .map(SigningKey::publicKey)
            .toList();
    Certificate second =
        new Authority(authority).deal(newcomers, 2, first.expiresAt(), random).get(0);
    keys.agents(0).accept(new Roster(authority.publicKey(), List.of(first, second)));
    Path list = keys.publicKeys().directory().resolve(Revocations.FILE);
    Revocations.NONE.plus(List.of(first.block())).write(list, authority);
    assertThat(keyring.refresh()).isTrue();
    assertThat(keyring.keys().agents()).containsOnlyKeys("a", "b", "c", "d");

    Revocations.NONE.write(list, authority);
    assertThat(keyring.refresh()).isFalse();
    assertThatThrownBy(() -> keyring.keys().trust().check(first, Instant.now()))
        .hasMessageContaining("revoked");
  }

  @Test
  void aHostThatMovesIntoAPoolKeepsItsHouseholdsIds() throws IOException {
    ThrowAwayKeys keys = ThrowAwayKeys.create(folder.resolve("keys"), List.of("a", "b"));
    Keyring keyring =
        new Keyring(
            keys.agents(0), keys.publicKeys(), Files.createDirectory(folder.resolve("data")));

    Certificate pool = keys.addPool(0, "north", "", new Ceilings(100, 2000), true);

    assertThat(keyring.refresh()).isTrue();
    assertThat(keyring.keys().agents()).isEmpty();
    assertThat(keyring.keys().pools().get("north").certificate()).isEqualTo(pool);
    assertThat(keyring.keys().moved()).isEqualTo(Map.of("a", "north", "b", "north"));
  }
}
