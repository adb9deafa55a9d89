package io.hushgrid.operator.service.examples;

import static org.assertj.core.api.Assertions.assertThat;

import io.hushgrid.planning.grid.GridFile;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExampleTest {
  @ParameterizedTest
  @CsvSource({
    "2030-03-30T10:59:00Z,2030-03-30T11:00:00Z",
    "2030-03-30T11:00:00Z,2030-03-31T10:00:00Z"
  })
  void everyExampleIsAGridOfADayFromTheNextNoon(Instant now, Instant noon) {
    ZoneId paris = ZoneId.of("Europe/Paris");
    for (Example example : Example.values()) {
      Grid grid =
          GridFile.parse("example", example.document(now, paris).getBytes(StandardCharsets.UTF_8));
      assertThat(grid.horizon()).isEqualTo(new Horizon(noon, Duration.ofMinutes(15), 96, paris));
    }
  }
}
