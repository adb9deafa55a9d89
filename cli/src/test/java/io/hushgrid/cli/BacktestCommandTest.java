package io.hushgrid.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BacktestCommandTest {
  private static final String GRID =
"""
horizon: {start: '2024-03-06T12:00+01:00', step: PT1H, periods: 4}
connection: {importPricePerKwh: %s, importLimitKw: %s}
shortfallPricePerKwh: 1
""";
  private static final String LOG =
"""
agent,arrival,departure,energyKwh,maxKw,site
a,2024-03-06T12:00+01:00,2024-03-06T16:00+01:00,10,10,Elm
b,2024-03-06T12:00+01:00,2024-03-06T16:00+01:00,10,10,Elm
""";
  @TempDir Path folder;

  private JsonNode play(String grid, String log, Object... options) throws IOException {
    List<Object> all =
        new ArrayList<>(
            List.of(
                "backtest",
                "--grid",
                Files.writeString(folder.resolve("grid.yaml"), grid),
                "--fleet",
                Files.writeString(folder.resolve("log.csv"), log),
                "--out",
                folder));
    all.addAll(List.of(options));
    Console console = Console.execute(all.toArray());
    assertThat(console.status()).as(console.err()).isZero();
    return new ObjectMapper().readTree(folder.resolve("backtest.json").toFile());
  }

  private static String falling(double limitKw) {
    return GRID.formatted("[0.4, 0.3, 0.2, 0.1]", limitKw);
  }

  private static void assertFigures(
      JsonNode row, double cost, double overloadKwh, double deliveredKwh) {
    assertThat(
            new double[] {
              row.get("cost").asDouble(),
              row.get("overloadKwh").asDouble(),
              row.get("deliveredKwh").asDouble()
            })
        .containsExactly(new double[] {cost, overloadKwh, deliveredKwh}, within(1e-4));
  }

  @Test
  void thePlanIsSetAgainstNoPlanningAndHindsight() throws IOException {
    JsonNode result = play(falling(10), LOG);
    assertFigures(result, 3, 0, 20);
    assertFigures(result.get("noPlan"), 8, 10, 20);
    assertFigures(result.get("hindsight"), 3, 0, 20);
    assertThat(result.get("failedRuns").asInt()).isZero();
    assertThat(folder.resolve("report.html")).content().contains("<svg");
  }

  @Test
  void aCarIsUnknownUntilItArrives() throws IOException {
    JsonNode result =
        play(falling(10), LOG + "c,2024-03-06T14:00+01:00,2024-03-06T16:00+01:00,20,10,Elm\n");
    assertFigures(result, 23, 0, 20);
    assertFigures(result.get("hindsight"), 10, 0, 40);
  }

  @Test
  void aCarThatArrivesWithinAPeriodTakesOnlyTheHeadroom() throws IOException {
    JsonNode result =
        play(
            GRID.formatted("0.1", 12),
            LOG.replace("10,10,Elm", "40,10,Elm")
                .replace("b,2024-03-06T12:00", "b,2024-03-06T12:30"));
    assertThat(result.get("overloadKwh").asDouble()).isCloseTo(0, within(1e-6));
    assertThat(result.at("/aggregateKw/0").asDouble())
        .isCloseTo(10 + 0.5 * (12 - 10) / 2, within(1e-3));
  }

  @Test
  void withNoPlanningCarsChargeAtOnceWhateverTheLookAhead() throws IOException {
    assertFigures(play(falling(10), LOG, "--look-ahead", "2h").get("noPlan"), 8, 10, 20);
  }

  @Test
  void deafCarsChargeAtOnceAndTheOverloadIsCounted() throws IOException {
    assertFigures(play(falling(10), LOG, "--deaf", "1"), 8, 10, 20);
  }

  @Test
  void carsThatLeaveEarlyMissTheirCheapHours() throws IOException {
    assertThat(
            play(falling(10), LOG, "--leave-early", "1", "--early-by", "1h")
                .get("deliveredKwh")
                .asDouble())
        .isCloseTo(10, within(1e-4));
  }

  @Test
  void aWrongForecastIsPaidForAtTheTruePrices() throws IOException {
    Path forecast =
        Files.writeString(
            folder.resolve("forecast.yaml"), GRID.formatted("[0.1, 0.2, 0.3, 0.4]", 10));
    assertFigures(play(falling(10), LOG, "--forecast", forecast), 7, 0, 20);
  }

  @Test
  void aLogIsCutToOneSiteAndMovedToAnotherYear() throws IOException {
    String log =
        (LOG + "c,2024-03-06T12:00+01:00,2024-03-06T16:00+01:00,7,10,Oak\n")
            .replace("2024-03-06", "2019-01-09");
    JsonNode result = play(falling(10), log, "--where", "site=Elm", "--shift-from", "2019-01-09");
    assertThat(result.get("agents").asInt()).isEqualTo(2);
    assertFigures(result, 3, 0, 20);
  }

  @Test
  void theUtilityKeepsItsSavingLessWhatHouseholdsAreOwed() throws IOException {
    String home =
        "{id: %s, tariff: {importPricePerKwh: [0.2, 0.25, 0.25, 0.25]}, devices: [{id: car, type: ev, arrival: '2024-03-06T12:00+01:00', departure: '2024-03-06T16:00+01:00', energyKwh: 10, maxKw: 10}]}";
    Path fleet =
        Files.writeString(
            folder.resolve("fleet.yaml"),
            "agents: [" + home.formatted("a") + ", " + home.formatted("b") + "]");
    Path grid =
        Files.writeString(folder.resolve("grid.yaml"), falling(10) + "operatorIsSupplier: true");
    Console console =
        Console.execute("backtest", "--grid", grid, "--fleet", fleet, "--out", folder);
    JsonNode result = new ObjectMapper().readTree(folder.resolve("backtest.json").toFile());

    assertThat(console.out()).contains("the utility keeps");
    assertThat(
            Stream.of("cost", "billCost", "compensation", "kept")
                .mapToDouble(field -> result.get(field).asDouble())
                .toArray())
        .containsExactly(new double[] {3, 5, 1, 5}, within(1e-3));
  }

  @Test
  void aFilterThatFitsNothingIsRefused() throws IOException {
    play(falling(10), LOG);
    for (String filter : List.of("site=Ash", "place=Elm")) {
      Console refused =
          Console.execute(
              "backtest",
              "--grid",
              folder.resolve("grid.yaml"),
              "--fleet",
              folder.resolve("log.csv"),
              "--where",
              filter,
              "--out",
              folder);
      assertThat(refused.status()).isEqualTo(2);
      assertThat(refused.err()).contains("--where", filter.startsWith("site") ? "Elm" : "place");
    }
  }
}
