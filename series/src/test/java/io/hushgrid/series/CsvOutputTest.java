package io.hushgrid.series;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CsvOutputTest {
  @Test
  void formulasStayTextAndNumbersStayNumbers(@TempDir Path directory) throws IOException {
    Path file = directory.resolve("out.csv");
    try (CsvOutput output = CsvOutput.open(file, "id", "kw")) {
      output.row("=1+1", -1.5);
      output.row("'=1+1", 1e-7);
      output.row("-a,b", -2);
      output.row("home-1", 0.0);
    }
    assertThat(Files.readAllLines(file))
        .containsExactly(
            "id,kw",
            "'=1+1,-1.500000000",
            "''=1+1,0.000000100",
            "\"'-a,b\",-2",
            "home-1,0.000000000");
  }
}
