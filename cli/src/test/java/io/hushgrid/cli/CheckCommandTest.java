package io.hushgrid.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CheckCommandTest {
  @TempDir Path directory;
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  @Test
  void showsUnitsRangesAndSkippedRows() throws IOException {
    assertThat(check("--date-order", "day-first")).isZero();
    assertThat(out.toString())
        .contains(
            "2 of PT1H",
            "0.05 to 0.07 per kWh",
            "unit per MWh",
            "3 to 4.5 kWh",
            "3 rows: 2 used, 0 outside the horizon, 1 skipped");
    assertThat(err.toString()).contains("line 4: skipped: no departure");
  }

  @Test
  void refusesAmbiguousDatesAndNamesTheOption() throws IOException {
    assertThat(check()).isEqualTo(2);
    assertThat(err.toString()).contains("log.csv, line 2", "--date-order");
  }

  private int check(String... more) throws IOException {
    Files.writeString(
        directory.resolve("prices.csv"),
        "time,EUR/MWh\n2024-02-01 00:00,50\n2024-02-01 01:00,70\n");
    Path grid =
        Files.writeString(
            directory.resolve("grid.yaml"),
            "horizon: {start: 2024-02-01T00:00Z, step: PT1H, periods: 2}\nconnection: {importPricePerKwh: {file: prices.csv}}");
    Path log =
        Files.writeString(
            directory.resolve("log.csv"),
            """
        User;arrival;departure;energyKwh
        a;01/02/2024 00:00;01/02/2024 02:00;3
        b;01/02/2024 00:30;01/02/2024 02:00;4,5
        c;01/02/2024 00:30;NA;1
        """);
    Stream<String> usual =
        Stream.of(
            "check",
            "--grid",
            grid.toString(),
            "--fleet",
            log.toString(),
            "--columns",
            "agent=User",
            "--max-kw",
            "7.4");
    return Hushgrid.commandLine()
        .setOut(new PrintWriter(out))
        .setErr(new PrintWriter(err))
        .execute(Stream.concat(usual, Stream.of(more)).toArray(String[]::new));
  }
}
