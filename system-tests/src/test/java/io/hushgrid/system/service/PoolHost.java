package io.hushgrid.system.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.protocol.identity.Party;
import io.hushgrid.system.Invocation;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.DoubleStream;

/** An agent service with one pool of cars, worked by its commands and its API alone. */
final class PoolHost {
  final String name;
  final String node;
  final ServiceProcess process;

  private final Instant noon;
  private final Random random;
  private final Map<String, Ev> cars = new TreeMap<>();
  private Map<String, JsonNode> schedules = Map.of();
  private int made;

  /** Has its pool certified. Its cars come in the evening after this noon, and stay the night. */
  PoolHost(Site site, String name, String node, Instant noon) {
    this.name = name;
    this.node = node;
    this.noon = noon;
    int host = site.agents.size();
    random = new Random(host);
    Path request = site.folder.resolve(name + ".request");
    succeed(
        "keys",
        "pool",
        "--agents=" + site.keys.agents(host).directory(),
        "--name=" + name,
        "--node=" + node,
        "--most-agents=30",
        "--most-kw=400",
        "--out=" + request);
    succeed(
        "keys",
        "certify-pool",
        "--key=" + site.keys.signingKey(Party.AUTHORITY),
        "--public=" + site.keys.publicKeys().directory(),
        request);
    process = site.addHost(host);
  }

  private static void succeed(Object... arguments) {
    Invocation command = Invocation.execute(arguments);
    assertThat(command.status()).as(command.err()).isZero();
  }

  /** Adds households with one request. */
  void load(int households) throws Exception {
    StringBuilder lines = new StringBuilder();
    for (int n = 0; n < households; n++) {
      String id = newHousehold();
      lines.append("{\"id\": \"%s\", \"devices\": %s}\n".formatted(id, devicesOf(id)));
    }
    String answer = call("POST", "/api/households", lines.toString(), 200);
    assertThat(ServiceProcess.JSON.readTree(answer).path("added").asInt())
        .as(answer)
        .isEqualTo(households);
  }

  /** Adds a household with one request, and gives its id. */
  String add() throws Exception {
    String id = newHousehold();
    call("PUT", "/api/agents/" + id, devicesOf(id), 201);
    return id;
  }

  /** Removes a household with one request. */
  void remove(String id) throws Exception {
    call("DELETE", "/api/agents/" + id, "", 204);
    cars.remove(id);
  }

  private String newHousehold() {
    String id = "household-" + name + "-" + made++;
    Instant arrival = noon.plus(Duration.ofMinutes(6 * 60 + random.nextInt(4 * 60)));
    Instant departure = noon.plus(Duration.ofMinutes(17 * 60 + random.nextInt(3 * 60)));
    cars.put(id, new Ev("car", arrival, departure, 10 + random.nextInt(15), 11));
    return id;
  }

  private String devicesOf(String id) {
    Ev car = cars.get(id);
    return """
        [{"type": "ev", "id": "car", "arrival": "%s", "departure": "%s", "energyKwh": %s, "maxKw": %s}]\
        """
        .formatted(car.arrival(), car.departure(), car.energyKwh(), car.maxKw());
  }

  private String call(String method, String path, String body, int status) throws Exception {
    HttpResponse<String> answer = process.call(method, path, ServiceProcess.TOKEN, body);
    assertThat(answer.statusCode()).as(answer.body()).isEqualTo(status);
    return answer.body();
  }

  List<Household> households() {
    List<Household> all = new ArrayList<>();
    cars.forEach((id, car) -> all.add(new Household(id, List.of(car), node)));
    return all;
  }

  /** Waits until all its households follow this run's plan, and notes their schedules. */
  void awaitAdoption(String runId) throws Exception {
    ServiceProcess.until(
        name + " adopts the plan",
        () -> {
          schedules = served();
          return schedules.values().stream()
              .allMatch(schedule -> schedule.path("runId").asText().equals(runId));
        });
    assertThat(schedules.keySet()).isEqualTo(cars.keySet());
    cars.forEach(
        (id, car) ->
            assertThat(DoubleStream.of(Site.numbers(schedules.get(id).get("kw"))).sum())
                .as("the energy of " + id)
                .isCloseTo(car.energyKwh(), within(1e-4)));
  }

  /** Starts it again. Its households must still have the schedules that were last noted. */
  void comeBack() throws Exception {
    process.start().awaitReady();
    assertThat(served()).isEqualTo(schedules);
  }

  private Map<String, JsonNode> served() throws Exception {
    Map<String, JsonNode> served = new HashMap<>();
    for (String line : call("GET", "/api/schedules", "", 200).lines().toList()) {
      JsonNode schedule = ServiceProcess.JSON.readTree(line);
      served.put(schedule.get("agent").asText(), schedule);
    }
    return served;
  }

  /** What its households draw by the schedules that were last noted, hour by hour. */
  double[] drawnKw(Instant from, int hours) {
    double[] totalKw = new double[hours];
    for (JsonNode schedule : schedules.values()) {
      Instant start = OffsetDateTime.parse(schedule.at("/horizon/start").asText()).toInstant();
      int passed = (int) Duration.between(start, from).toHours();
      Arrays.setAll(totalKw, t -> totalKw[t] + schedule.get("kw").path(passed + t).asDouble(0));
    }
    return totalKw;
  }
}
