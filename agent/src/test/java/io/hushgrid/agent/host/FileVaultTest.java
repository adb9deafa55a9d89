package io.hushgrid.agent.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class FileVaultTest {
  @TempDir Path directory;

  @Test
  void blobsOutlastTheProcessAndHalfWrittenOnesDoNot() throws IOException {
    try (FileVault vault = new FileVault(directory)) {
      vault.write("kept", new byte[] {1, 2, 3});
      vault.write("kept", new byte[] {4});
      vault.write("gone", new byte[] {5});
      vault.erase("gone");
    }
    Path partial = Files.write(directory.resolve("kept.partial"), new byte[] {6});

    try (FileVault vault = new FileVault(directory)) {
      assertThat(vault.names()).containsExactly("kept");
      assertThat(vault.read("kept").orElseThrow()).containsExactly(4);
      assertThat(vault.read("gone")).isEmpty();
      assertThat(partial).doesNotExist();
    }
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void onlyItsOwnerMayReadIt() throws IOException {
    Path inner = directory.resolve("vault");
    try (FileVault vault = new FileVault(inner)) {
      vault.write("secret", new byte[1]);
    }
    assertThat(Files.getPosixFilePermissions(inner))
        .isEqualTo(PosixFilePermissions.fromString("rwx------"));
    assertThat(Files.getPosixFilePermissions(inner.resolve("secret.blob")))
        .isEqualTo(PosixFilePermissions.fromString("rw-------"));
  }

  @Test
  void aSecondUserAndANameThatIsAPathAreRefused() {
    try (FileVault vault = new FileVault(directory)) {
      assertThatThrownBy(() -> new FileVault(directory))
          .hasMessageContaining("another agent process");
      assertThatThrownBy(() -> vault.read("inner/blob"))
          .isInstanceOf(IllegalArgumentException.class);
    }
  }
}
