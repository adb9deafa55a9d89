package io.hushgrid.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hushgrid.series.BadInputException;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OptionValuesTest {
  @ParameterizedTest
  @CsvSource({"250ms, PT0.25S", "90s, PT90S", "5 m, PT5M", "1.5h, PT90M"})
  void aLengthOfTimeIsReadInItsUnit(String text, Duration expected) {
    assertThat(OptionValues.duration("--limit", text)).contains(expected);
  }

  @ParameterizedTest
  @ValueSource(strings = {"5", "0s", "-1s", "1d"})
  void anythingElseIsRefusedUnderItsOptionsName(String text) {
    assertThatThrownBy(() -> OptionValues.duration("--limit", text))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("--limit: '" + text + "' is not a length of time");
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, -1, Double.NaN, Double.POSITIVE_INFINITY})
  void aPowerIsFiniteAndAboveZero(double kw) {
    assertThatThrownBy(() -> OptionValues.requirePositive("--kw", kw, "a power"))
        .hasMessage("--kw: " + kw + " is not a power; give a number above 0");
  }

  @Test
  void anOptionThatWasNotGivenPasses() {
    OptionValues.requirePositive("--kw", null, "a power");
    OptionValues.requireFromOneTo(3, "--copies", null);
    assertThat(OptionValues.duration("--limit", null)).isEmpty();
  }
}
