package io.hushgrid.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Two cars need 6 kWh each in two hours that cost 0.1 and 0.2, behind a transformer of 5 kW. */
class RealHomesCommandTest {
  private static final String CAR =
      "- {id: %s, node: %s, devices: [{type: ev, arrival: 2025-05-12T00:00Z, departure: 2025-05-12T02:00Z, energyKwh: 6, maxKw: 7}]}\n";
  private static final String STREET = CAR.formatted("a", "street") + CAR.formatted("b", "street");

  @TempDir Path folder;

  private Console run(String grid, String agents, Object... options) throws IOException {
    Path gridFile =
        Files.writeString(
            folder.resolve("grid.yaml"),
            "horizon: {start: 2025-05-12T00:00Z, step: PT1H, periods: 2}\nconnection: {importPricePerKwh: [0.1, 0.2]}\n"
                + grid);
    Path fleetFile = Files.writeString(folder.resolve("fleet.yaml"), "agents:\n" + agents);
    return Console.execute(
        Stream.concat(
                Stream.of(
                    "run",
                    "--grid",
                    gridFile,
                    "--fleet",
                    fleetFile,
                    "--out",
                    folder.resolve("out"),
                    "--transport",
                    "memory"),
                Stream.of(options))
            .toArray());
  }

  private JsonNode result() throws IOException {
    assertThat(Console.execute("audit", folder.resolve("out")).status()).isZero();
    return new ObjectMapper().readTree(folder.resolve("out/result.json").toFile());
  }

  @ParameterizedTest
  @ValueSource(strings = {"newton", "chain"})
  void anOverloadHasItsPriceAndTheNodeItsFlow(String method) throws IOException {
    Console console =
        run(
            "network: [{id: street, importLimitKw: 5, overloadPricePerKwh: 1}]",
            STREET,
            "--method",
            method);

    assertThat(console.err()).contains("only 2 agents");
    assertThat(result().get("cost").asDouble()).isCloseTo(7 * 0.1 + 5 * 0.2 + 2, within(1e-5));
    assertThat(result().get("overloadKwh").asDouble()).isCloseTo(2, within(1e-5));
    assertThat(result().at("/nodes/0/flowKw/0").asDouble()).isCloseTo(7, within(1e-4));
    assertThat(result().at("/nodes/0/congestionPricePerKwh/1").asDouble())
        .isCloseTo(0.9, within(1e-3));
    assertThat(Files.readString(folder.resolve("out/report.html"))).contains("street");
  }

  @Test
  void carsAlikeGoShortAlike() throws IOException {
    run("shortfallPricePerKwh: 1\nnetwork: [{id: street, importLimitKw: 5}]", STREET);

    assertThat(result().get("shortfallKwh").asDouble()).isCloseTo(2, within(1e-5));
    assertThat(
            Files.readAllLines(folder.resolve("out/shortfalls.csv")).stream()
                .skip(1)
                .mapToDouble(row -> Double.parseDouble(row.substring(row.lastIndexOf(',') + 1)))
                .toArray())
        .containsExactly(new double[] {1, 1}, within(1e-4));
  }

  @ParameterizedTest
  @ValueSource(strings = {"newton", "chain"})
  void aRunWithNoPlanNamesTheNodeAndItsPeriods(String method) throws IOException {
    Console console =
        run("network: [{id: spare}, {id: street, importLimitKw: 5}]", STREET, "--method", method);

    assertThat(console.status()).isEqualTo(3);
    assertThat(console.out()).contains("street").doesNotContain("spare");
    assertThat(result().at("/shortage/nodes/0/periods")).hasSize(2);
    assertThat(result().at("/shortage/leastKwh").asDouble()).isCloseTo(2, within(0.01));
  }

  @Test
  void whatCannotBeServedIsRefusedByName() throws IOException {
    String network = "network: [{id: street}]";

    assertThat(run(network, STREET, "--protocol", 1).err()).contains("a network needs protocol 2");
    assertThat(run("shortfallPricePerKwh: 1", STREET, "--method", "chain").err())
        .contains("needs the method newton");
    assertThat(run(network, STREET + CAR.formatted("c", "stret")).err())
        .contains("agent c", "did you mean \"street\"");
    assertThat(run(network, STREET + CAR.formatted("c", "null")).err())
        .contains("agent c", "alone at the root");
  }

  private double[] planAtOnePrice(String grid, String agents, String method) throws IOException {
    Files.writeString(
        folder.resolve("grid.yaml"),
        "horizon: {start: 2025-05-12T00:00Z, step: PT30M, periods: 4}\n" + grid);
    Files.writeString(folder.resolve("fleet.yaml"), "agents:\n" + agents);
    Console.execute(
        "run",
        "--grid",
        folder.resolve("grid.yaml"),
        "--fleet",
        folder.resolve("fleet.yaml"),
        "--out",
        folder.resolve("out"),
        "--transport",
        "memory",
        "--method",
        method);
    return new ObjectMapper().convertValue(result().get("aggregateKw"), double[].class);
  }

  @ParameterizedTest
  @ValueSource(strings = {"newton", "chain"})
  void amongEqualPlansCarsChargeEarly(String method) throws IOException {
    double[] kw = planAtOnePrice("connection: {importPricePerKwh: 0.2}", STREET, method);

    assertThat(kw[0] + kw[1]).isGreaterThan(2 * (kw[2] + kw[3]));
  }

  @ParameterizedTest
  @ValueSource(strings = {"newton", "chain"})
  void solarIsUsedBeforeItIsSpilled(String method) throws IOException {
    planAtOnePrice("pvKw: [0, 6, 6, 6]\nconnection: {importPricePerKwh: 0}", STREET, method);

    assertThat(result().get("spillKw")).allSatisfy(kw -> assertThat(kw.asDouble()).isLessThan(1.5));
  }

  @ParameterizedTest
  @ValueSource(strings = {"newton", "chain"})
  void aBatteryWithNothingToGainBarelyMoves(String method) throws IOException {
    String battery =
        "- {id: %s, devices: [{type: battery, chargeKw: 5, dischargeKw: 5, capacityKwh: 10, initialKwh: 5}]}\n";

    assertThat(
            planAtOnePrice(
                "baseLoadKw: 20\nconnection: {importPricePerKwh: 0.2}",
                battery.formatted("a") + battery.formatted("b"),
                method))
        .containsExactly(new double[4], within(0.5));
  }
}
