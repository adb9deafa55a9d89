package io.hushgrid.agent.host;

import io.hushgrid.schemas.message.Horizon;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.stream.Stream;

/** An agent's data folder as release 0.1.0 wrote it. The README beside it says what it holds. */
public final class FirstReleaseData {
  public static final Instant NOW = Instant.parse("2024-05-12T00:00:00Z");
  public static final Horizon HORIZON = new Horizon(NOW, Duration.ofHours(1), 3, ZoneOffset.UTC);

  private FirstReleaseData() {}

  /** A copy of the folder {@code vault} or {@code devices}. */
  public static Vault copyOf(String folder) {
    Vault copy = new MemoryVault();
    try (Stream<Path> files = Files.list(Path.of("src/test/resources/release-0.1.0", folder))) {
      for (Path file : files.toList()) {
        copy.write(file.getFileName().toString().replace(".blob", ""), Files.readAllBytes(file));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return copy;
  }
}
