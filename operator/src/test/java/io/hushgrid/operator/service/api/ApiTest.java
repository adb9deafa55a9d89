package io.hushgrid.operator.service.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.hushgrid.operator.run.Run;
import io.hushgrid.operator.service.Eventually;
import io.hushgrid.operator.service.PlainFleet;
import io.hushgrid.operator.service.TestSite;
import io.hushgrid.planning.grid.GridFile;
import io.hushgrid.protocol.crypto.Hash;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.series.InputLimits;
import io.quarkus.test.common.QuarkusTestResource;
import io.quarkus.test.junit.QuarkusTest;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.lang.reflect.Modifier;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@QuarkusTest
@QuarkusTestResource(TestSite.class)
class ApiTest extends Served {
  private static final String GRID = PlainFleet.GRID;

  private JsonNode openApi() {
    return json(get("/q/openapi?format=json"));
  }

  @Test
  void aPostedGridIsRunningUntilItEndsWithItsPlan() {
    fleet.allow(0);
    HttpResponse<String> accepted =
        send(
            posting("/api/runs?gap=0.001&timeLimit=1h&name=Night", GRID, TestSite.RUNNER)
                .header("Content-Type", "application/x-www-form-urlencoded"));
    String id = json(accepted).get("id").asText();
    assertThat(accepted.statusCode()).isEqualTo(202);
    assertThat(accepted.headers().firstValue("Location")).hasValue("/api/runs/" + id);
    assertThat(await(id, "enrolling").get("status").asText()).isEqualTo("running");
    fleet.allowAll();
    JsonNode run = await(id, "ended");
    assertThat(run.get("status").asText()).isEqualTo("optimal");
    assertThat(run.get("name").asText()).isEqualTo("Night");
    assertThat(run.get("cost").asDouble()).isCloseTo(PlainFleet.LEAST_COST, within(1e-6));
    assertThat(run.get("saving").asDouble()).isCloseTo(6, within(1e-6));
    assertThat(runQueue.view(id).request().terms().gap()).isEqualTo(0.001);
    assertThat(runQueue.view(id).request().terms().timeLimit()).isEqualTo(Duration.ofHours(1));
    assertThat(json(get("/api/plan")).get("id").asText()).isEqualTo(id);
    assertThat(get("/api/runs/" + id + "/report.html").body())
        .contains("Least-cost plan for 4 agents");
    assertThat(get("/q/metrics").body())
        .contains(
            "hushgrid_round_seconds_bucket",
            "hushgrid_agents_missing",
            "hushgrid_members_missing",
            "hushgrid_search_stops_total",
            "hushgrid_gap");
    JsonNode schemas = openApi().at("/components/schemas");
    assertThat(run.fieldNames())
        .toIterable()
        .allMatch(
            name ->
                schemas.at("/Run/properties").has(name)
                    || schemas.at("/RunSummary/properties").has(name));
  }

  @Test
  void everyRouteIsDescribedAndNeedsItsRole() {
    Set<String> described = new TreeSet<>();
    openApi()
        .get("paths")
        .properties()
        .forEach(
            route -> {
              described.add(route.getKey());
              String path = route.getKey().replace("{id}", "1-0");
              if (route.getValue().has("get")) {
                assertProblem(send(request(path, null)), 401, "token");
                assertProblem(send(request(path, "not-one-of-the-tokens")), 401, "token");
              }
              if (route.getValue().has("post")) {
                assertProblem(send(posting(path, GRID, null)), 401, "token");
                assertProblem(send(posting(path, GRID, TestSite.READER)), 403, "does not allow");
              }
            });
    for (Class<?> resource :
        List.of(
            RunsResource.class,
            RecordsResource.class,
            EventsResource.class,
            ExamplesResource.class)) {
      String base = resource.getAnnotation(jakarta.ws.rs.Path.class).value();
      assertThat(
              Stream.of(resource.getDeclaredMethods())
                  .filter(method -> Modifier.isPublic(method.getModifiers()))
                  .map(
                      method ->
                          base
                              + Optional.ofNullable(method.getAnnotation(jakarta.ws.rs.Path.class))
                                  .map(jakarta.ws.rs.Path::value)
                                  .orElse("")))
          .isNotEmpty()
          .isSubsetOf(described);
    }
  }

  @Test
  void badRequestsAreRefusedByName() {
    assertProblem(post("/api/runs", ""), 400, "the grid");
    assertProblem(post("/api/runs", GRID + "pvKw: [1, 2]"), 400, "2 values for 4 periods");
    assertProblem(post("/api/runs", GRID + "#".repeat(InputLimits.MAX_POSTED_BYTES)), 413, "8 MiB");
    for (String query :
        List.of(
            "method=simplex",
            "gap=1",
            "gap=NaN",
            "timeLimit=soon",
            "timeLimit=7h",
            "neighbours=3",
            "dryRun=yes",
            "epsDis=0",
            "metod=apm",
            "name=a%0Ab",
            "gap=0.1&gap=0.2")) {
      assertProblem(post("/api/runs?" + query, GRID), 400, query.substring(0, query.indexOf('=')));
    }
    assertProblem(get("/api/runs?limit=101"), 400, "limit");
    assertProblem(get("/api/runs?before=x"), 400, "before");
    for (String path : List.of("", "/events", "/cuts", "/transcript", "/report.html", "/grid")) {
      assertProblem(get("/api/runs/nothing" + path), 404, "no run");
    }
  }

  @Test
  void aPostedGridCannotReadAFile(@TempDir Path folder) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("pv.csv"),
            "time,kW\n2030-01-01T12:00+01:00,1\n2030-01-01T14:00+01:00,1\n");
    String grid = GRID + "pvKw: {file: '" + file + "'}";
    assertThat(GridFile.read(Files.writeString(folder.resolve("grid.yaml"), grid)).pvKw())
        .containsOnly(1);
    assertProblem(post("/api/runs", grid), 400, "file");
  }

  @Test
  void aKeyRepeatsItsRunAndRefusesAnotherBodyOrOtherTerms() {
    BiFunction<String, String, HttpResponse<String>> keyed =
        (query, body) ->
            send(
                posting("/api/runs" + query, body, TestSite.RUNNER)
                    .header("Idempotency-Key", "once"));
    JsonNode first = json(keyed.apply("?gap=0.1&name=a", GRID));
    assertThat(first.has("id")).isTrue();
    assertThat(json(keyed.apply("?name=a&gap=0.1", GRID))).isEqualTo(first);
    assertProblem(keyed.apply("?gap=0.1&name=a", GRID + "pvKw: 1"), 422, first.get("id").asText());
    assertProblem(keyed.apply("?gap=0.2&name=a", GRID), 422, "another request");
  }

  @Test
  void largeBodiesBeyondTheRoomAreRefusedWhileOtherRequestsAreServed() throws IOException {
    List<Socket> senders = new ArrayList<>();
    try {
      for (int i = 0; i < 5; i++) {
        senders.add(beginPosting(7_500_000, i % 2 == 0));
      }
      Eventually.until("one is refused", () -> senders.stream().anyMatch(ApiTest::isAnswered));
      Socket refused = senders.stream().filter(ApiTest::isAnswered).findAny().orElseThrow();
      assertThat(
              new BufferedReader(new InputStreamReader(refused.getInputStream(), UTF_8))
                  .lines()
                  .takeWhile(line -> !line.isEmpty()))
          .contains("HTTP/1.1 429 Too Many Requests", "Retry-After: 2");
      assertThat(get("/q/health/live").statusCode()).isEqualTo(200);
      await(submit(GRID), "ended");
    } finally {
      for (Socket sender : senders) {
        sender.close();
      }
    }
    // More than the room holds at once, so each of these must give its part back.
    String large = GRID + "pvKw: [1, 2]\n" + ("#".repeat(999) + "\n").repeat(7500);
    for (int i = 0; i < 5; i++) {
      Eventually.until("there is room", () -> post("/api/runs", large).statusCode() == 400);
    }
  }

  /** Sends all but the end of a body. */
  private Socket beginPosting(int bytes, boolean chunked) throws IOException {
    Socket socket = new Socket(root.getHost(), root.getPort());
    String head =
        "POST /api/runs HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer "
            + TestSite.RUNNER
            + (chunked
                ? "\r\nTransfer-Encoding: chunked\r\n\r\n" + Integer.toHexString(bytes) + "\r\n"
                : "\r\nContent-Length: " + (bytes + 1) + "\r\n\r\n");
    socket.getOutputStream().write((head + " ".repeat(bytes)).getBytes(UTF_8));
    return socket;
  }

  private static boolean isAnswered(Socket socket) {
    try {
      return socket.getInputStream().available() > 0;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Test
  void aRouteThatNeedsNoLoginTakesOnlyASmallBody() {
    String grant = "{\"code\": \"" + "x".repeat(20_000) + "\"}";
    assertProblem(
        send(posting("/login", grant, null).header("Content-Type", "application/json")),
        413,
        "16 KiB");
  }

  @Test
  void theQueueIsBoundedAndItsRunsCanBePagedAndCancelled() {
    fleet.allow(0);
    String running = submit(GRID);
    await(running, "enrolling");
    List<String> newestFirst = new ArrayList<>(List.of(submit(GRID), running));
    newestFirst.add(0, submit(GRID));
    HttpResponse<String> full = post("/api/runs", GRID);
    assertProblem(full, 429, "queue is full");
    assertThat(full.headers().firstValue("Retry-After")).isPresent();
    assertProblem(
        get("/api/runs/" + newestFirst.get(0) + "/transcript"), 409, "not been announced");

    List<String> listed = new ArrayList<>();
    for (String next = "/api/runs?limit=2"; !next.isEmpty(); ) {
      JsonNode page = json(get(next));
      assertThat(page.get("runs").size()).isBetween(1, 2);
      page.get("runs").forEach(run -> listed.add(run.get("id").asText()));
      next = page.path("next").asText();
    }
    assertThat(listed)
        .startsWith(newestFirst.toArray(String[]::new))
        .doesNotHaveDuplicates()
        .hasSize(json(get("/api/runs")).at("/runs/0/number").asInt());

    for (String id : newestFirst) {
      assertThat(post("/api/runs/" + id + "/cancel", "").statusCode()).isEqualTo(202);
      assertThat(await(id, "ended").get("reason").asText()).isEqualTo(Run.CANCELLED);
      assertProblem(post("/api/runs/" + id + "/cancel", ""), 409, "already ended");
    }
  }

  @Test
  void progressComesAsItHappensAndResumesAfterTheLastEvent() {
    fleet.allow(0);
    String id = submit(GRID);
    String path = "/api/runs/" + id + "/events";
    await(id, "enrolling");
    List<String> events = new ArrayList<>();
    try (Stream<String> lines =
        HTTP.sendAsync(request(path, TestSite.READER).build(), HttpResponse.BodyHandlers.ofLines())
            .join()
            .body()) {
      lines
          .filter(line -> line.startsWith("event:"))
          .forEach(
              line -> {
                events.add(line.substring(6).strip());
                fleet.allowAll();
              });
    }
    assertThat(events).startsWith("enrolment").contains("round").endsWith("end");
    assertThat(get(path).body()).contains("id:1\n", "\"lowerBound\"");
    assertThat(send(request(path, TestSite.READER).header("Last-Event-ID", "1")).body())
        .doesNotContain("id:1\n")
        .contains("id:end\n", "\"optimal\"");
    assertThat(send(request(path, TestSite.READER).header("Last-Event-ID", "end")).statusCode())
        .isEqualTo(204);
  }

  @Test
  void aRunsCutsAreItsOwnUntilTheyExpireAndItsGridCanBePostedAgain() {
    String id =
        submit(GRID + "generators: [{name: gas, segments: [{upToKw: 1, costPerKwh: 1.5}]}]");
    JsonNode run = await(id, "ended");
    JsonNode again = await(submit(get("/api/runs/" + id + "/grid").body()), "ended");
    assertThat(again.get("cost").asDouble()).isCloseTo(7, within(1e-6));
    assertThat(json(get("/api/runs/" + id + "/cuts")).size()).isEqualTo(run.get("cuts").asInt());
    journal.setExpired(true);
    try {
      assertProblem(get("/api/runs/" + id + "/cuts"), 410, "retention");
      assertThat(json(get("/api/runs/" + id))).isEqualTo(run);
    } finally {
      journal.setExpired(false);
    }
  }

  @Test
  void aPassCountsOnlyForTheOutcomeThatItNames() {
    String id = submit(GRID);
    assertThat(await(id, "ended").at("/audit/command").asText()).contains("--run " + id);
    Supplier<String> verdict = () -> json(get("/api/runs/" + id)).at("/audit/verdict").asText();
    publishVerdict(id, Bytes.fromHex("00"), null, 1);
    Eventually.until("the stray pass shows", () -> verdict.get().equals("other-outcome"));
    publishVerdict(id, runQueue.view(id).outcomeDigest(), null, 2);
    Eventually.until("the pass shows", () -> verdict.get().equals("holds"));
    assertThat(json(get("/api/runs/" + id)).at("/audit/auditor").asText())
        .isEqualTo(Hash.fingerprint(PlainFleet.AUDITOR.publicKey()));
  }

  @Test
  void duringAnOutageRunsCanBeReadButNotStarted() {
    String id = submit(GRID);
    await(id, "ended");
    journal.setDown(true);
    try {
      assertProblem(post("/api/runs", GRID), 503, "Kafka");
      assertThat(get("/api/runs/" + id).statusCode()).isEqualTo(200);
      assertThat(get("/q/health/live").statusCode()).isEqualTo(200);
    } finally {
      journal.setDown(false);
    }
  }
}
