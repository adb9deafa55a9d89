package io.hushgrid.cli.deploy;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.Proxy;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;

/**
 * A process that this one started.
 *
 * @param name What messages call it.
 * @param process The process.
 * @param log Where its output goes.
 */
public record ChildProcess(String name, Process process, Path log) {
  private static final int PROBE_TIMEOUT_MS = 5000;
  private static final long STOP_WITHIN_SECONDS = 12;

  /**
   * Starts a command. Settings that the environment holds for a real deployment do not reach it.
   */
  public static ChildProcess start(String name, List<String> command, Path log) throws IOException {
    Files.createDirectories(requireNonNull(log.getParent()));
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(log.getParent().toFile())
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()));
    builder.environment().keySet().removeIf(key -> key.matches("(HUSHGRID|KAFKA|QUARKUS)_.*"));
    return new ChildProcess(name, builder.start(), log);
  }

  /** This port of loopback if it is free; any free one for 0. */
  public static OptionalInt freePort(int wanted) {
    if (wanted == 0) {
      // Below the range of outgoing connections, one of which could take it before the child does.
      return ThreadLocalRandom.current()
          .ints(1000, 20_000, 30_000)
          .filter(port -> freePort(port).isPresent())
          .findFirst();
    }
    try (ServerSocket socket =
        new ServerSocket(wanted, 1, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}))) {
      return OptionalInt.of(socket.getLocalPort());
    } catch (IOException | IllegalArgumentException e) {
      return OptionalInt.empty();
    }
  }

  /** Throws if it has ended. */
  public void requireAlive() throws IOException {
    if (!process.isAlive()) {
      throw new IOException(
          "the " + name + " ended with status " + process.exitValue() + "; see " + log);
    }
  }

  /** Waits until the service on this port says that it is ready. */
  public void awaitReady(int port, Duration limit) throws IOException, InterruptedException {
    long start = System.nanoTime();
    while (!isReady(port)) {
      requireAlive();
      if (System.nanoTime() - start > limit.toNanos()) {
        throw new IOException("the " + name + " did not become ready; see " + log);
      }
      Thread.sleep(200);
    }
  }

  private static boolean isReady(int port) {
    try {
      HttpURLConnection probe =
          (HttpURLConnection)
              URI.create("http://127.0.0.1:" + port + "/q/health/ready")
                  .toURL()
                  .openConnection(Proxy.NO_PROXY);
      probe.setConnectTimeout(PROBE_TIMEOUT_MS);
      probe.setReadTimeout(PROBE_TIMEOUT_MS);
      int status = probe.getResponseCode();
      probe.disconnect();
      return status == HttpURLConnection.HTTP_OK;
    } catch (IOException e) {
      return false;
    }
  }

  /** Asks them all to stop, and kills any that takes too long. */
  public static void stop(Collection<ChildProcess> children) throws InterruptedException {
    children.forEach(child -> child.process.destroy());
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(STOP_WITHIN_SECONDS);
    for (ChildProcess child : children) {
      if (!child.process.waitFor(deadline - System.nanoTime(), TimeUnit.NANOSECONDS)) {
        child.process.destroyForcibly().waitFor();
      }
    }
  }
}
