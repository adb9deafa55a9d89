package io.hushgrid.local.broker;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;
import org.jspecify.annotations.Nullable;

/**
 * A KRaft broker and controller in one, which starts in the background. Clients use the listener
 * named {@code CLIENT}; the broker talks to itself on {@code INTERNAL} and {@code CONTROLLER}.
 */
public final class EmbeddedBroker implements AutoCloseable {
  private static final String HOST = "127.0.0.1";
  private static final int NODE = 1;

  private final CompletableFuture<KafkaRaftServer> server;
  private final String address;
  private final @Nullable TemporaryFolder temporary;

  private EmbeddedBroker(
      Path data, int port, Map<String, String> extra, @Nullable TemporaryFolder temporary)
      throws IOException {
    this.temporary = temporary;
    Properties settings = settings(data.toAbsolutePath());
    InetAddress loopback = InetAddress.getByAddress(new byte[] {127, 0, 0, 1});
    // Kafka halts the process on some failures to bind, so a port in use is found out here.
    try (ServerSocket client = new ServerSocket(port, 1, loopback);
        ServerSocket internal = new ServerSocket(0, 1, loopback);
        ServerSocket controller = new ServerSocket(0, 1, loopback)) {
      address = HOST + ":" + client.getLocalPort();
      String quorum = HOST + ":" + controller.getLocalPort();
      settings.put(
          "listeners",
          "CLIENT://"
              + address
              + ",INTERNAL://"
              + HOST
              + ":"
              + internal.getLocalPort()
              + ",CONTROLLER://"
              + quorum);
      settings.put("controller.quorum.voters", NODE + "@" + quorum);
    } catch (IOException e) {
      throw new IOException("the broker cannot listen on " + HOST + ":" + port, e);
    }
    extra.forEach(settings::setProperty);
    server =
        CompletableFuture.supplyAsync(
            () -> boot(data.toAbsolutePath(), settings),
            task -> new Thread(task, "broker-start").start());
  }

  /** Starts a broker on a free port, whose data is deleted when it is closed. */
  public static EmbeddedBroker temporary(Map<String, String> extra) throws IOException {
    // It never starts again, so it need not sign off, nor be fenced when the run starves it of
    // time.
    Map<String, String> settings =
        new HashMap<>(
            Map.of("controlled.shutdown.enable", "false", "broker.session.timeout.ms", "600000"));
    settings.putAll(extra);
    TemporaryFolder temporary = TemporaryFolder.create("hushgrid-broker-");
    try {
      return new EmbeddedBroker(temporary.path(), 0, settings, temporary);
    } catch (IOException e) {
      temporary.close();
      throw e;
    }
  }

  /**
   * Starts a broker that keeps its data, and goes on from what the folder holds.
   *
   * @param port the clients' port; 0 for any that is free
   * @param extra broker properties, which override those set here
   */
  public static EmbeddedBroker keeping(Path data, int port, Map<String, String> extra)
      throws IOException {
    return new EmbeddedBroker(Files.createDirectories(data), port, extra, null);
  }

  /** Waits until the broker is up, and gives the address for clients. */
  public String bootstrapServers() throws InterruptedException {
    try {
      server.get();
      return address;
    } catch (ExecutionException e) {
      throw new KafkaException("the embedded broker did not start", e.getCause());
    }
  }

  @Override
  public void close() throws IOException {
    try (temporary) {
      // One that failed to start has already stopped itself.
      server
          .handle((started, failure) -> Optional.ofNullable(started))
          .join()
          .ifPresent(EmbeddedBroker::stop);
    }
  }

  private static void stop(KafkaRaftServer started) {
    started.shutdown();
    started.awaitShutdown();
  }

  private static KafkaRaftServer boot(Path data, Properties settings) {
    KafkaConfig config = KafkaConfig.fromProps(settings, false);
    if (!Files.exists(data.resolve("meta.properties"))) {
      format(data.toString());
    }
    KafkaRaftServer started = new KafkaRaftServer(config, Time.SYSTEM);
    try {
      started.startup();
    } catch (RuntimeException e) {
      started.shutdown();
      throw e;
    }
    return started;
  }

  private static void format(String data) {
    try {
      new Formatter()
          .setPrintStream(new PrintStream(OutputStream.nullOutputStream()))
          .setNodeId(NODE)
          .setClusterId(Uuid.randomUuid().toString())
          .addDirectory(data)
          .setMetadataLogDirectory(data)
          .setControllerListenerName("CONTROLLER")
          .setReleaseVersion(MetadataVersion.latestProduction())
          .run();
    } catch (Exception e) {
      throw new KafkaException("cannot format " + data, e);
    }
  }

  private static Properties settings(Path data) {
    Properties settings = new Properties();
    try (InputStream defaults =
        requireNonNull(EmbeddedBroker.class.getResourceAsStream("broker.properties"))) {
      settings.load(defaults);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    settings.put("node.id", String.valueOf(NODE));
    settings.put("log.dirs", data.toString());
    return settings;
  }
}
