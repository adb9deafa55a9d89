package io.hushgrid.system.service;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.hushgrid.local.broker.EmbeddedBroker;
import io.hushgrid.schemas.message.Query;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/**
 * Many runs on real processes, after which nothing may have grown. {@code -Dsoak.runs=200} turns it
 * on. It prints the time to start, which is for a person to judge.
 */
@EnabledIfSystemProperty(named = "soak.runs", matches = "\\d+")
class SoakIT {
  private static final int RUNS = Integer.getInteger("soak.runs", 0);
  private static final int WARM_RUNS = 10;

  /** Without rolling, each run is posted as the last one ends, which is quicker. */
  private static final boolean ROLLING = !Boolean.getBoolean("soak.posted");

  private record Use(
      double heapMib, double threads, double openFiles, long storedFiles, double startSeconds) {}

  @TempDir Path folder;
  private Deployment site;
  private List<ServiceProcess> services;
  private int plans;

  @Test
  void heapThreadsAndFilesStayFlat() throws Exception {
    try (EmbeddedBroker broker = EmbeddedBroker.temporary(Map.of())) {
      site =
          new Deployment(
              folder,
              broker.bootstrapServers(),
              Map.of(
                  "hushgrid.agent.runs-per-day",
                  "100000",
                  "hushgrid.agent.questions-per-day",
                  "999999999"));
      services = List.of(site.operator, site.agents.get(0), site.aggregator);
      site.operator.settings.putAll(
          Map.of(
              "hushgrid.operator.enrolment-deadline",
              "1s",
              "hushgrid.operator.round-deadline",
              "1s"));
      if (ROLLING) {
        Path grid =
            Files.writeString(
                folder.resolve("rolling.yaml"),
                "connection: {importPricePerKwh: 0.2, peakPricePerKw: 1}");
        site.operator.settings.putAll(
            Map.of(
                "hushgrid.rolling.grid",
                grid.toString(),
                "hushgrid.rolling.step",
                "3s",
                "hushgrid.rolling.periods",
                "12"));
      }
      try {
        site.start();
        List<Use> early = after(WARM_RUNS);
        List<Use> late = after(RUNS);
        for (int i = 0; i < services.size(); i++) {
          System.out.printf(
              "# %s%n#   after %d runs: %s%n#   after %d runs: %s%n",
              List.of("operator", "agent", "aggregator").get(i),
              WARM_RUNS,
              early.get(i),
              RUNS,
              late.get(i));
        }
        for (int i = 0; i < services.size(); i++) {
          assertThat(late.get(i).heapMib).isLessThan(1.25 * early.get(i).heapMib + 4);
          assertThat(late.get(i).threads).isLessThan(early.get(i).threads + 8);
          assertThat(late.get(i).openFiles).isLessThan(early.get(i).openFiles + 16);
          assertThat(late.get(i).storedFiles).isLessThan(early.get(i).storedFiles + 16);
        }
        assertThat(plans).as("runs with a plan").isGreaterThan(RUNS * 9 / 10);
      } finally {
        site.kill();
      }
    }
  }

  /** Every run has a plug-in or an unplug, and in every twentieth the guest vanishes. */
  private List<Use> after(int runs) throws Exception {
    for (int run = runs == WARM_RUNS ? 1 : WARM_RUNS + 1; run <= runs; run++) {
      boolean vanishes = run % 20 == 5;
      site.guest.holdAt(event -> vanishes && event instanceof Query);
      String event =
          run % 24 < 16
              ? "{\"type\": \"plug-in\", \"energyKwh\": 0.02, \"maxKw\": 11, \"departure\": \""
                  + Instant.now().plusSeconds(30)
                  + "\"}"
              : "{\"type\": \"unplug\"}";
      site.agents
          .get(0)
          .call(
              "POST",
              "/api/agents/household-" + 2 * (run % 8) + "/devices/car/events",
              ServiceProcess.TOKEN,
              event);
      if (!ROLLING) {
        String grid =
            "{horizon: {start: '"
                + Instant.now().truncatedTo(ChronoUnit.SECONDS)
                + "', step: PT3S, periods: 12}, connection: {importPricePerKwh: 0.2}}";
        assertThat(site.operator.call("POST", "/api/runs", ServiceProcess.TOKEN, grid).statusCode())
            .isEqualTo(202);
      }
      String path = "/api/runs?limit=1&before=" + (run + 1);
      int number = run;
      ServiceProcess.until(
          "run " + run + " ends",
          () -> {
            JsonNode line = site.operator.get(path).at("/runs/0");
            return line.path("number").asInt() == number
                && line.path("phase").asText().equals("ended");
          });
      plans += site.operator.get(path).at("/runs/0").has("cost") ? 1 : 0;
    }
    List<Use> uses = new ArrayList<>();
    for (ServiceProcess service : services) {
      uses.add(measure(service));
    }
    return uses;
  }

  private static Use measure(ServiceProcess service) throws Exception {
    String jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd").toString();
    assertThat(new ProcessBuilder(jcmd, String.valueOf(service.pid()), "GC.run").start().waitFor())
        .isZero();
    double heap =
        service
            .text("/q/metrics")
            .lines()
            .filter(line -> line.matches("jvm_memory_used_bytes.*(Tenured|Old).*"))
            .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
            .sum();
    double threads = service.metric("jvm_threads_live_threads");
    double open = service.metric("process_files_open_files");
    service.stop();
    long stored;
    try (Stream<Path> files = Files.walk(Path.of(service.settings.get("hushgrid.data")))) {
      stored = files.count();
    } catch (NoSuchFileException e) {
      stored = 0;
    }
    long began = System.nanoTime();
    service.start().awaitReady();
    return new Use(
        Math.rint(heap / (1 << 20)),
        threads,
        open,
        stored,
        Math.rint((System.nanoTime() - began) / 1e8) / 10);
  }
}
