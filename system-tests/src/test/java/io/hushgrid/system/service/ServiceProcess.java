package io.hushgrid.system.service;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.hushgrid.cli.deploy.ChildProcess;
import io.hushgrid.cli.deploy.Service;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;

/** One packaged service as a process, which can be killed and started again. */
final class ServiceProcess {
  static final String TOKEN = "a-token-that-may-run";
  static final Duration PATIENCE = Duration.ofMinutes(5);
  static final ObjectMapper JSON = new ObjectMapper();

  static final HttpClient HTTP =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .proxy(HttpClient.Builder.NO_PROXY)
          .build();

  final Map<String, String> settings;
  private final Service service;
  private final Path log;
  private final int port;
  private ChildProcess child;

  ServiceProcess(Service service, Map<String, String> settings, Path log, int port) {
    this.service = service;
    this.settings = new TreeMap<>(settings);
    this.settings.put("quarkus.http.port", String.valueOf(port));
    this.log = log;
    this.port = port;
  }

  static void until(String what, Callable<Boolean> condition) throws Exception {
    Instant deadline = Instant.now().plus(PATIENCE);
    while (!condition.call()) {
      assertThat(Instant.now()).as("waiting until " + what).isBefore(deadline);
      Thread.sleep(100);
    }
  }

  ServiceProcess start() throws IOException {
    child = ChildProcess.start(service.label(), service.command(settings), log);
    return this;
  }

  void awaitReady() throws IOException, InterruptedException {
    child.awaitReady(port, PATIENCE);
  }

  /** Sends SIGKILL. */
  void kill() throws InterruptedException {
    if (child != null) {
      child.process().destroyForcibly().waitFor();
    }
  }

  /** Sends SIGTERM, and gives the exit status. */
  int stop() throws InterruptedException {
    child.process().destroy();
    return child.process().waitFor();
  }

  long pid() {
    return child.process().pid();
  }

  String log() throws IOException {
    return Files.readString(log);
  }

  HttpResponse<String> call(String method, String path, String token, String body)
      throws IOException, InterruptedException {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
            .timeout(PATIENCE)
            .header("Content-Type", "application/json")
            .method(method, HttpRequest.BodyPublishers.ofString(body));
    if (!token.isEmpty()) {
      request.header("Authorization", "Bearer " + token);
    }
    return HTTP.send(request.build(), HttpResponse.BodyHandlers.ofString());
  }

  int statusOf(String path, String token) throws IOException, InterruptedException {
    return call("GET", path, token, "").statusCode();
  }

  String text(String path) throws IOException, InterruptedException {
    return call("GET", path, TOKEN, "").body();
  }

  JsonNode get(String path) throws IOException, InterruptedException {
    return JSON.readTree(text(path));
  }

  /** The value of one line of the metrics. */
  double metric(String name) throws IOException, InterruptedException {
    return text("/q/metrics")
        .lines()
        .filter(line -> line.startsWith(name + " "))
        .mapToDouble(line -> Double.parseDouble(line.substring(name.length())))
        .findAny()
        .orElseThrow();
  }
}
