package io.hushgrid.system.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.hushgrid.agent.device.Household;
import io.hushgrid.local.broker.EmbeddedBroker;
import io.hushgrid.planning.grid.GridFile;
import io.hushgrid.problems.central.CentralModel;
import io.hushgrid.protocol.identity.PoolNames;
import io.hushgrid.protocol.identity.ThrowAwayKeys;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Query;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/**
 * Three hosts with a pool each, of which some are down while their cars go on charging. Two share a
 * feeder. Each run begins an hour later than the last, and has other prices.
 */
@Timeout(900)
class HostLossIT {
  private static final int HOURS = 24;
  private static final String FEEDER = "feeder";
  private static final double FEEDER_KW = 90;
  private static final double CONNECTION_KW = 130;
  private static final double SLACK_KW = 1e-3;
  private static final List<String> GUESTS = List.of("guest-0", "guest-1");

  /** A run waits this long for a host that is down, and one that is up must answer sooner. */
  private static final String DEADLINE = System.getProperty("hosts.deadline", "15s");

  private final Instant noon =
      LocalDate.now(ZoneOffset.UTC).plusDays(1).atTime(12, 0).toInstant(ZoneOffset.UTC);

  private EmbeddedBroker broker;
  private Site site;
  private PoolHost alder;
  private PoolHost birch;
  private PoolHost cedar;
  private int runs;

  @BeforeEach
  void start() throws Exception {
    Path folder = Site.newFolder("hosts ");
    broker = EmbeddedBroker.temporary(Map.of());
    ThrowAwayKeys keys = ThrowAwayKeys.create(folder.resolve("keys"));
    site = new Site(folder, broker.bootstrapServers(), keys, Map.of());
    site.operator.settings.put(Site.PROTOCOL, "3");
    site.operator.settings.put("hushgrid.operator.enrolment-deadline", DEADLINE);
    site.operator.settings.put("hushgrid.operator.round-deadline", DEADLINE);
    alder = new PoolHost(site, "alder", FEEDER, noon);
    birch = new PoolHost(site, "birch", FEEDER, noon);
    cedar = new PoolHost(site, "cedar", "", noon);
    keys.addAgents(site.agents.size(), GUESTS, "");
    site.start();
  }

  @AfterEach
  void stop() throws Exception {
    if (site != null) {
      site.kill();
    }
    broker.close();
  }

  @Test
  void theRestArePlannedWithinTheLimitsWhileHostsAreDown() throws Exception {
    alder.load(19);
    birch.load(10);
    cedar.load(12);
    assertPlansAllBut(post());

    birch.process.kill();
    String newcomer = alder.add();
    assertPlansAllBut(post(), birch);

    site.guest.holdAt(Query.class::isInstance);
    String struck = post();
    site.guest.awaitHold();
    cedar.process.kill();
    site.guest.holdAt(event -> false);
    assertPlansAllBut(struck, birch, cedar);

    cedar.comeBack();
    alder.remove(newcomer);
    assertPlansAllBut(post(), birch);

    birch.comeBack();
    assertPlansAllBut(post());

    for (ServiceProcess service : List.of(site.operator, site.aggregator)) {
      assertThat(service.log() + service.text("/q/metrics")).doesNotContain("household-");
    }
  }

  private String post() throws Exception {
    runs++;
    return Site.post(gridWith(new double[HOURS], new double[HOURS]), site.operator, "");
  }

  /** The latest run's grid, with these fixed loads. The night's cheapest hour moves with each. */
  private String gridWith(double[] rootKw, double[] feederKw) {
    double[] prices =
        IntStream.range(0, HOURS)
            .mapToDouble(t -> 0.1 + 0.02 * Math.abs(t + runs - (13.3 + runs % 2)))
            .toArray();
    return """
        horizon: {start: '%s', step: PT1H, periods: %d}
        baseLoadKw: %s
        connection: {importPricePerKwh: %s, importLimitKw: %s}
        network: [{id: %s, importLimitKw: %s, baseLoadKw: %s}]
        """
        .formatted(
            noon.plus(Duration.ofHours(runs)),
            HOURS,
            Arrays.toString(rootKw),
            Arrays.toString(prices),
            CONNECTION_KW,
            FEEDER,
            FEEDER_KW,
            Arrays.toString(feederKw));
  }

  private Grid parsedGridWith(List<PoolHost> fixed) {
    String text = gridWith(drawnKw(at("", fixed)), drawnKw(at(FEEDER, fixed)));
    return GridFile.parse("the grid", text.getBytes(StandardCharsets.UTF_8));
  }

  private void assertPlansAllBut(String runId, PoolHost... down) throws Exception {
    List<PoolHost> all = List.of(alder, birch, cedar);
    List<PoolHost> absent = List.of(down);
    List<PoolHost> present = all.stream().filter(host -> !absent.contains(host)).toList();
    JsonNode result = Site.resultOf(runId, site.operator);
    assertThat(result.get("status").asText()).as(result.toString()).isEqualTo("optimal");
    assertThat(missingIn(result))
        .as("who is missing from run %d", runs)
        .containsExactlyInAnyOrderElementsOf(
            absent.stream().map(host -> List.of(host.name, host.node, "absent", "10")).toList());
    assertThat(result.get("agents").asInt())
        .as("each pool's households, rounded down to a ten, and the guests")
        .isEqualTo(
            present.stream().mapToInt(host -> host.households().size() / 10 * 10).sum()
                + GUESTS.size());
    for (PoolHost host : present) {
      host.awaitAdoption(runId);
    }

    assertThat(drawnKw(present))
        .containsExactly(Site.numbers(result.get("aggregateKw")), within(SLACK_KW));
    assertThat(peakKw(all)).as("the connection's peak").isCloseTo(CONNECTION_KW, within(SLACK_KW));
    assertThat(peakKw(at(FEEDER, all))).as("the feeder's peak").isLessThan(FEEDER_KW + SLACK_KW);
    assertIsBestAroundTheAbsent(result, present, absent);
    assertThat(site.audit(runId)).as("the audit's status").isZero();
  }

  /**
   * The plan leaves no more room than the absent take. And with none it would break a limit: had
   * any best plan without a reserve fitted beside them, making room would have cost nothing.
   */
  private void assertIsBestAroundTheAbsent(
      JsonNode result, List<PoolHost> present, List<PoolHost> absent) {
    List<Household> planned = present.stream().flatMap(host -> host.households().stream()).toList();
    double around = new CentralModel(parsedGridWith(absent), planned).optimum().cost();
    assertThat(result.get("cost").asDouble()).isCloseTo(around, within(1e-5 * around));
    if (!absent.isEmpty()) {
      double heedless = new CentralModel(parsedGridWith(List.of()), planned).optimum().cost();
      double theirOwn = new CentralModel(parsedGridWith(absent), List.of()).optimum().cost();
      assertThat(around - theirOwn).as("the cost with a reserve").isGreaterThan(1.01 * heedless);
    }
  }

  private static List<List<String>> missingIn(JsonNode result) {
    List<List<String>> missing = new ArrayList<>();
    for (JsonNode entry : result.get("missing")) {
      missing.add(
          List.of(
              PoolNames.of(entry.path("pool").asText()),
              entry.path("node").asText(),
              entry.get("reason").asText(),
              entry.get("agents").asText()));
    }
    return missing;
  }

  private static List<PoolHost> at(String node, List<PoolHost> hosts) {
    return hosts.stream().filter(host -> host.node.equals(node)).toList();
  }

  private double peakKw(List<PoolHost> hosts) {
    return Arrays.stream(drawnKw(hosts)).max().orElseThrow();
  }

  private double[] drawnKw(List<PoolHost> hosts) {
    double[] totalKw = new double[HOURS];
    for (PoolHost host : hosts) {
      double[] kw = host.drawnKw(noon.plus(Duration.ofHours(runs)), HOURS);
      Arrays.setAll(totalKw, t -> totalKw[t] + kw[t]);
    }
    return totalKw;
  }
}
