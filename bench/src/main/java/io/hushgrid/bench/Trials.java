package io.hushgrid.bench;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.hushgrid.local.broker.TemporaryFolder;
import io.hushgrid.local.run.RunFailure;
import io.hushgrid.problems.central.BackEnd;
import io.hushgrid.schemas.message.Method;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Starts each trial in a JVM like this one, and stops it if it overstays. */
final class Trials {
  /** Time for a trial to start, warm up and notice its own limit. */
  private static final Duration GRACE = Duration.ofSeconds(90);

  private Trials() {}

  /**
   * Runs a {@link Method} or a {@link BackEnd}. One that has to be stopped counts as having taken
   * its limit.
   */
  static Trial run(Enum<?> contender, String instance, long seed, Duration limit)
      throws IOException, InterruptedException {
    try (TemporaryFolder temporary = TemporaryFolder.create("hushgrid-bench-")) {
      Path result = temporary.path().resolve("trial.json");
      Path log = temporary.path().resolve("log");
      List<String> command =
          new ArrayList<>(
              List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
      command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
      command.addAll(
          List.of(
              "-cp",
              System.getProperty("java.class.path"),
              "io.hushgrid.cli.Hushgrid",
              "bench",
              "trial",
              contender.name(),
              instance,
              Long.toString(seed),
              limit.toString(),
              result.toString()));
      Process process =
          new ProcessBuilder(command)
              .redirectErrorStream(true)
              .redirectOutput(log.toFile())
              .start();
      try {
        // A run over Kafka keeps to its limit by itself, and then goes on to play the floor.
        Duration patience =
            (contender instanceof Method ? limit.multipliedBy(2) : limit).plus(GRACE);
        if (!process.waitFor(patience.toMillis(), TimeUnit.MILLISECONDS)) {
          return new Trial(false, Double.NaN, (double) limit.toSeconds(), 0, null);
        }
        if (process.exitValue() != 0) {
          throw new RunFailure(
              contender + " failed on " + instance + ": " + Files.readString(log).strip(), null);
        }
        return new ObjectMapper().readValue(result.toFile(), Trial.class);
      } finally {
        process.destroy();
        if (!process.waitFor(10, TimeUnit.SECONDS)) {
          process.destroyForcibly();
        }
      }
    }
  }
}
