package io.hushgrid.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What one contender took on one instance.
 *
 * @param finished Whether it reached the optimum before it was stopped.
 * @param cost That optimum.
 * @param seconds Its wall time.
 * @param peakMib Its process's peak resident memory; 0 where the system does not say.
 * @param protocol What it took of the protocol; null for the centralised model.
 */
record Trial(
    boolean finished, double cost, double seconds, double peakMib, @Nullable Protocol protocol) {
  /**
   * The figures of a run over Kafka.
   *
   * @param rounds Its secure sums.
   * @param bytesPerAgent What one agent sent.
   * @param roundMillis The median time from a query to its sum.
   * @param cpuSeconds Processor time by part, in the order to show.
   * @param path What a deployment would wait for.
   * @param floorSeconds The same rounds and bytes through Kafka alone.
   * @param floorRoundMillis The median round there.
   */
  record Protocol(
      int rounds,
      long bytesPerAgent,
      double roundMillis,
      Map<String, Double> cpuSeconds,
      CriticalPath path,
      double floorSeconds,
      double floorRoundMillis) {}

  /** The most memory that this process has held. */
  static double peakMibSoFar() throws IOException {
    Path status = Path.of("/proc/self/status");
    return !Files.isReadable(status)
        ? 0
        : Files.readAllLines(status).stream()
            .filter(line -> line.startsWith("VmHWM:"))
            .mapToDouble(line -> Long.parseLong(line.replaceAll("\\D", "")) / 1024.0)
            .sum();
  }
}
