package io.hushgrid.operator.service.api;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.hushgrid.operator.service.Eventually;
import io.hushgrid.operator.service.MemoryJournal;
import io.hushgrid.operator.service.PlainFleet;
import io.hushgrid.operator.service.TestSite;
import io.hushgrid.operator.service.queue.RunQueue;
import io.hushgrid.operator.service.queue.RunStage;
import io.hushgrid.protocol.Envelope;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Verdict;
import io.quarkus.test.common.http.TestHTTPResource;
import jakarta.inject.Inject;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** The running service, and a client for it. */
abstract class Served {
  static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  @TestHTTPResource URI root;
  @Inject RunQueue runQueue;
  @Inject MemoryJournal journal;
  @Inject PlainFleet fleet;

  @BeforeEach
  void awaitTheQueue() {
    fleet.allowAll();
    Eventually.until("the queue takes requests", runQueue::takesRequests);
  }

  @AfterEach
  void finishEveryRun() {
    fleet.allowAll();
    Eventually.until(
        "every run has ended",
        () ->
            runQueue.list(Long.MAX_VALUE, 10).stream()
                .allMatch(run -> run.phase() == RunStage.ENDED));
  }

  HttpRequest.Builder request(String path, String token) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(root.resolve(path)).timeout(Duration.ofMinutes(2));
    return token == null ? request : request.header("Authorization", "Bearer " + token);
  }

  HttpRequest.Builder posting(String path, String body, String token) {
    return request(path, token).POST(HttpRequest.BodyPublishers.ofString(body));
  }

  static HttpResponse<String> send(HttpRequest.Builder request) {
    return HTTP.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString()).join();
  }

  HttpResponse<String> get(String path) {
    return send(request(path, TestSite.READER));
  }

  HttpResponse<String> post(String path, String body) {
    return send(posting(path, body, TestSite.RUNNER));
  }

  static JsonNode json(HttpResponse<String> response) {
    try {
      return new ObjectMapper().readTree(response.body());
    } catch (IOException e) {
      throw new UncheckedIOException(response.body(), e);
    }
  }

  String submit(String grid) {
    HttpResponse<String> accepted = post("/api/runs", grid);
    assertThat(accepted.statusCode()).as(accepted.body()).isEqualTo(202);
    return json(accepted).get("id").asText();
  }

  JsonNode await(String id, String phase) {
    Eventually.until(
        "the run is " + phase,
        () -> json(get("/api/runs/" + id)).path("phase").asText().equals(phase));
    return json(get("/api/runs/" + id));
  }

  void publishVerdict(String id, Bytes outcome, String failure, int second) {
    journal.append(
        Envelope.sign(
            Topic.AUDITS,
            new Verdict(id, outcome, failure == null, failure, Instant.ofEpochSecond(second)),
            PlainFleet.AUDITOR));
  }

  static void assertProblem(HttpResponse<String> response, int status, String detail) {
    assertThat(response.statusCode())
        .as(response.request() + " " + response.body())
        .isEqualTo(status);
    assertThat(response.headers().firstValue("Content-Type").orElseThrow())
        .startsWith("application/problem+json");
    assertThat(json(response).get("status").asInt()).isEqualTo(status);
    assertThat(json(response).get("detail").asText()).contains(detail);
  }
}
