package io.hushgrid.series;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ChoicesTest {
  @Test
  void faultsBeyondTheLimitAreOnlyCounted() {
    Choices choices = new Choices("log.csv", 1, "warnings");

    IntStream.of(2, 3, 4).forEach(line -> choices.fault(line, "no arrival"));

    assertThat(choices.warnings())
        .containsExactly("log.csv, line 2: no arrival", "log.csv: 2 more warnings are not shown");
  }
}
