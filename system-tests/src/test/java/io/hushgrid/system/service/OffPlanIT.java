package io.hushgrid.system.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.hushgrid.cli.deploy.Service;
import io.hushgrid.local.broker.EmbeddedBroker;
import io.hushgrid.schemas.message.Ceilings;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Thirty cars of one pool that do not keep to the plan, in periods of ten seconds. */
@Timeout(600)
class OffPlanIT {
  private static final int CARS = 30;
  private static final double LIMIT_KW = 200;
  private static final double CAR_KW = 11;
  private static final double NEED_KWH = 1;
  private static final Duration STEP = Duration.ofSeconds(10);
  private static final double HOURS = STEP.toSeconds() / 3600.0;
  private static final int PERIODS = 180;
  private static final Duration SOON = Duration.ofMinutes(12);
  private ServiceProcess operator;
  private ServiceProcess aggregator;
  private ServiceProcess host;

  @Test
  void earlyCarsKeepTheLimitAndADeafChargerIsMeteredOnceAndMadeUpFor() throws Exception {
    try (EmbeddedBroker broker = EmbeddedBroker.temporary(Map.of());
        OneHostSite site =
            new OneHostSite(
                Site.newFolder("off-plan "), broker.bootstrapServers(), new Ceilings(100, 1000))) {
      operator =
          site.start(
              Service.OPERATOR,
              Map.of(
                  Site.PROTOCOL,
                  "3",
                  "hushgrid.operator.enrolment-deadline",
                  "3m",
                  "hushgrid.operator.round-deadline",
                  "3m",
                  "hushgrid.metering.enabled",
                  "true",
                  "hushgrid.metering.step",
                  "10s",
                  "hushgrid.metering.delay",
                  "8s"));
      aggregator = site.start(Service.AGGREGATOR, Map.of());
      host =
          site.start(
              Service.AGENT,
              Map.of("hushgrid.agent.metering-step", "10s", "hushgrid.agent.metering-delay", "1s"));
      for (ServiceProcess service : List.of(operator, aggregator, host)) {
        service.awaitReady();
      }

      Instant start = nextPeriod();
      loadCars(start);
      plan(start);
      assertThat(total(schedules(start))[6]).as("the plan has no car yet").isZero();
      comeEarly(start);

      Map<String, double[]> told = schedules(start);
      assertThat(Arrays.stream(total(told)).max().orElseThrow())
          .isBetween(0.95 * LIMIT_KW, LIMIT_KW + 1e-6);
      told.values()
          .forEach(
              kw ->
                  assertThat(DoubleStream.of(kw).sum() * HOURS).isCloseTo(NEED_KWH, within(1e-3)));

      String runId = meterThroughAKill(start, told);
      assertThat(site.audit(runId)).as("the audit's status").isZero();
      for (ServiceProcess service : List.of(operator, aggregator)) {
        assertThat(service.log() + service.text("/q/metrics")).doesNotContain("household-");
      }
    }
  }

  /** Returns the metering run's id. */
  private String meterThroughAKill(Instant start, Map<String, double[]> told) throws Exception {
    Instant from = nextPeriod();
    int t = (int) Duration.between(start, from).dividedBy(STEP);
    String deaf =
        told.keySet().stream()
            .filter(id -> told.get(id)[t] > CAR_KW - 1e-3)
            .findFirst()
            .orElseThrow();
    ServiceProcess.until("the period is over", () -> Instant.now().isAfter(from.plus(STEP)));
    StringBuilder readings = new StringBuilder();
    told.forEach(
        (id, kw) ->
            readings
                .append(reading(id, from, 0))
                .append(reading(id, from.plus(STEP), id.equals(deaf) ? 0 : kw[t] * HOURS)));
    send("/api/readings", readings.toString());

    // With the aggregator paused, the run cannot end between the host's answer and the kill.
    ServiceProcess.until(
        "earlier periods have had their turn",
        () ->
            meteringRuns().findValuesAsText("status").stream()
                .noneMatch(List.of("queued", "running")::contains));
    int before = meteringRuns().size();
    signal("-STOP");
    ServiceProcess.until(
        "the period is asked for",
        () ->
            meteringRuns().size() > before
                && Instant.now().isAfter(from.plus(STEP).plusSeconds(10)));
    host.kill();
    signal("-CONT");
    host.start().awaitReady();
    send("/api/readings", readings.toString());

    String path = "/api/deliveries?from=" + from + "&until=" + from.plus(STEP);
    ServiceProcess.until(
        "the period is metered", () -> !operator.get(path).get("periods").isEmpty());
    JsonNode periods = operator.get(path).get("periods");
    assertThat(periods).hasSize(1);
    assertThat(periods.at("/0/nodes/0/deliveredKw").asDouble())
        .isCloseTo(total(told)[t] - CAR_KW, within(0.01));
    assertThat(operator.metric("hushgrid_delivery_kw"))
        .isCloseTo(total(told)[t] - CAR_KW, within(0.01));

    Instant next = nextPeriod().plus(STEP);
    plan(next);
    Map<String, double[]> anew = schedules(start);
    int first = (int) Duration.between(start, next).dividedBy(STEP);
    double restKwh = Arrays.stream(anew.get(deaf), first, PERIODS).sum() * HOURS;
    assertThat(restKwh)
        .as("what the deaf car still gets")
        .isCloseTo(
            NEED_KWH - (Arrays.stream(told.get(deaf), 0, first).sum() - CAR_KW) * HOURS,
            within(2e-3));
    return periods.at("/0/runId").asText();
  }

  private static Instant nextPeriod() {
    return Instant.ofEpochSecond(
        (Instant.now().getEpochSecond() / STEP.toSeconds() + 1) * STEP.toSeconds());
  }

  private void loadCars(Instant start) throws Exception {
    String car =
"""
{"id": "car", "type": "ev", "arrival": "%s", "departure": "%s", "energyKwh": %s, "maxKw": %s}\
"""
            .formatted(
                start.plus(Duration.ofMinutes(11)),
                start.plus(Duration.ofMinutes(30)),
                NEED_KWH,
                CAR_KW);
    send(
        "/api/households",
        IntStream.range(0, CARS)
            .mapToObj(n -> "{\"id\": \"household-" + n + "\", \"devices\": [" + car + "]}\n")
            .collect(Collectors.joining()));
  }

  private void comeEarly(Instant start) throws Exception {
    ServiceProcess.until("the plan has begun", () -> Instant.now().isAfter(start));
    String event = "{\"type\": \"plug-in\", \"departure\": \"" + Instant.now().plus(SOON) + "\"}";
    for (int n = 0; n < CARS; n++) {
      post("/api/agents/household-" + n + "/devices/car/events", event, 204);
    }
  }

  private void plan(Instant start) throws Exception {
    String id =
        Site.post(
            "{horizon: {start: '%s', step: %s, periods: %d}, connection: {importPricePerKwh: 0.2, importLimitKw: %s}}"
                .formatted(start, STEP, PERIODS, LIMIT_KW),
            operator,
            "");
    JsonNode result = Site.resultOf(id, operator);
    assertThat(result.get("status").asText()).as(result.toString()).isEqualTo("optimal");
    ServiceProcess.until(
        "the host adopts the plan",
        () -> host.text("/api/schedules").lines().allMatch(line -> line.contains(id)));
  }

  /** Each household's latest schedule, in the periods from some time. */
  private Map<String, double[]> schedules(Instant from) throws Exception {
    Map<String, double[]> all = new TreeMap<>();
    for (String line : host.text("/api/schedules").lines().toList()) {
      JsonNode schedule = ServiceProcess.JSON.readTree(line);
      int later =
          (int)
              Duration.between(
                      from,
                      OffsetDateTime.parse(schedule.at("/horizon/start").asText()).toInstant())
                  .dividedBy(STEP);
      all.put(
          schedule.get("agent").asText(),
          IntStream.range(0, PERIODS)
              .mapToDouble(t -> schedule.get("kw").path(t - later).asDouble(0))
              .toArray());
    }
    assertThat(all).hasSize(CARS);
    return all;
  }

  private static double[] total(Map<String, double[]> schedules) {
    return IntStream.range(0, PERIODS)
        .mapToDouble(t -> schedules.values().stream().mapToDouble(kw -> kw[t]).sum())
        .toArray();
  }

  private static String reading(String id, Instant at, double kwh) {
    return "{\"agent\": \"%s\", \"device\": \"car\", \"at\": \"%s\", \"importKwh\": %s}\n"
        .formatted(id, at, 100 + kwh);
  }

  private void send(String path, String lines) throws Exception {
    assertThat(ServiceProcess.JSON.readTree(post(path, lines, 200)).get("refused")).isEmpty();
  }

  private String post(String path, String body, int status) throws Exception {
    HttpResponse<String> answer = host.call("POST", path, ServiceProcess.TOKEN, body);
    assertThat(answer.statusCode()).as(answer.body()).isEqualTo(status);
    return answer.body();
  }

  private JsonNode meteringRuns() throws Exception {
    return operator.get("/api/runs?metering=true&limit=100").get("runs");
  }

  private void signal(String name) throws Exception {
    assertThat(
            new ProcessBuilder("sh", "-c", "kill " + name + " " + aggregator.pid())
                .start()
                .waitFor())
        .isZero();
  }
}
