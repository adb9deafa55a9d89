package io.hushgrid.series.time;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.ZoneOffset;
import java.util.Objects;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StampTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "2024-05-13T18:30",
        "2024-05-13 20:30:00.000+02:00",
        "2024-05-13 19:30:00+01",
        "20240513T183000Z",
        "202405131830",
        "13.05.2024 18:30",
        "13.5.24, 18.30 Uhr",
        "13/05/2024 18:30",
        "5/13/2024 6:30 PM",
        "May 13, 2024 6:30 p.m.",
        "Mon, 13 May 2024 18:30:00 GMT",
        "Mon, 13 May 2024 14:30:00 -0400",
        "13-May-24 18:30",
        "13. Mai 2024 18:30",
        "13/05/2024 20:30:00 (CEST)",
        "2024-05-13T20:30+02:00[Europe/Berlin]",
        "1715625000"
      })
  void readsOneMomentHoweverItIsWritten(String text) {
    Stamp stamp = Stamp.parse(text);
    assertThat(
            stamp
                .certain()
                .atZone(Objects.requireNonNullElse(stamp.zone(), ZoneOffset.UTC))
                .toInstant())
        .isEqualTo("2024-05-13T18:30:00Z");
  }

  @ParameterizedTest
  @CsvSource({
    "2024-05-13 12:00 AM, 2024-05-13T00:00",
    "2024-05-13 12:00 PM, 2024-05-13T12:00",
    "2024-05-13 24:00, 2024-05-14T00:00"
  })
  void knowsMidnightFromNoon(String text, String expected) {
    assertThat(Stamp.parse(text).certain()).isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2024-02-30 10:00",
        "2024-05-13 25:00",
        "2024-05-13 13:00 PM",
        "2024-05-13 10:00 XYZ",
        "1.022,27",
        "45424.5"
      })
  void declinesWhatIsNoTime(String text) {
    assertThat(Stamp.parse(text)).isNull();
  }
}
