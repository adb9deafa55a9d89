package io.hushgrid.planning.grid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.BadInputException;
import io.hushgrid.series.TelemetryResolver;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GridFileTest {
  private static final String HORIZON =
      "horizon: {start: 2024-05-12T12:00+02:00, step: PT1H, periods: 2}\n";

  private static byte[] bytes(String text) {
    return text.getBytes(StandardCharsets.UTF_8);
  }

  @ParameterizedTest
  @CsvSource({"2025-03-30, 92", "2025-06-01, 96", "2025-10-26, 100"})
  void aLocalDayHasItsOwnLength(String day, int periods) {
    Grid grid =
        GridFile.parse(
            "grid", bytes("horizon: {day: " + day + ", zone: Europe/Madrid, step: PT15M}"));
    assertThat(grid.horizon().periods()).isEqualTo(periods);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "baseloadKW: 1|did you mean \"baseLoadKw\"",
        "pvKw: [1, 2, 3]|3 values for 2 periods",
        "pvKw: [1, .nan]|a finite number",
        "pvKw: [1, -1]|2024-05-12T13:00:00+02:00",
        "pvKw: {telemetry: roof}|only the operator service reads telemetry",
        "connection: {quadraticCost: -1}|connection.quadraticCost: -1 is negative",
        "generators: [{name: gas, segments: [{upToKw: 5}, {upToKw: 4}]}]|generator gas, segments.upToKw",
        "generators: [{minKw: 6, segments: [{upToKw: 5}]}]|minKw",
        "network: [{id: a}, {id: a}]|two nodes are called \"a\"",
        "network: [{id: north}, {id: b, parent: nort}]|did you mean \"north\"",
        "network: [{id: a, parent: b}, {id: b, parent: a}]|form a cycle",
        "network: [{id: a, importLimitKw: -1}]|node a"
      })
  void aRefusalNamesTheLineAndTheCause(String line, String cause) {
    assertThatThrownBy(() -> GridFile.parse("grid", bytes(HORIZON + line)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("grid, line 2", cause);
  }

  @Test
  void onlyADocumentOnDiskMayNameAFile(@TempDir Path directory) throws IOException {
    Path series =
        Files.writeString(
            directory.resolve("pv.csv"), "t,v\n2024-05-12 12:00,1\n2024-05-12 13:00,2");
    String document = HORIZON + "pvKw: {file: '" + series + "'}";
    assertThat(GridFile.read(Files.writeString(directory.resolve("grid.yaml"), document)).pvKw())
        .containsExactly(1, 2);
    assertThatThrownBy(() -> GridFile.parse("grid", bytes(document)))
        .hasMessageContaining("cannot name a file");
  }

  @Test
  void listsKeepTheirTimesWhenTheHorizonMoves() {
    byte[] document = bytes(HORIZON + "baseLoadKw: [1, 2]\npvKw: {telemetry: roof}");
    TelemetryResolver telemetry = (name, quantity, horizon) -> new double[] {7};
    Horizon later =
        new Horizon(Instant.parse("2024-05-12T11:00:00Z"), Duration.ofHours(1), 1, ZoneOffset.UTC);
    Grid grid = GridFile.parse("grid", document, telemetry, later);
    assertThat(grid.baseLoadKw()).containsExactly(2);
    assertThat(grid.pvKw()).containsExactly(7);
  }
}
