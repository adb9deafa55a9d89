package io.hushgrid.series.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.Quantity;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files that would be read as something else, were their meaning not looked into. */
class MisreadingTest {
  private static final Horizon MAY = SeriesFiles.hours("2024-05-12T22:00:00Z", 2);
  private static final LocalDateTime MIDNIGHT = LocalDateTime.parse("2024-05-13T00:00");

  private SeriesFiles files;

  @BeforeEach
  void open(@TempDir Path directory) {
    files = new SeriesFiles(directory);
  }

  private double[] power(String file, String options) throws IOException {
    return files.read(
        file.replace("@", "2024-05-13 ").getBytes(StandardCharsets.UTF_8),
        options,
        MAY,
        Quantity.POWER);
  }

  private void assertPower(String file, String options, double... expected) throws IOException {
    assertThat(power(file, options)).containsExactly(expected, within(1e-9));
  }

  private static String halfHours(String header, Object... cells) {
    return header
        + IntStream.range(0, cells.length)
            .mapToObj(i -> "\n" + MIDNIGHT.plusMinutes(30L * i) + "," + cells[i])
            .collect(Collectors.joining());
  }

  @Test
  void totalsAreRefusedUntilTheyAreNamed() throws IOException {
    String meter = halfHours("t,Import kWh", 900, 901, 903, 904, 908);
    assertThatThrownBy(() -> power(meter, "")).hasMessageContaining("valuesAre");
    assertPower(meter, "valuesAre: totals", 3, 5);
    assertThat(files.warnings()).isEmpty();
    assertPower(meter, "valuesAre: perRow", 1801, 1807);
    assertThatThrownBy(
            () -> power(halfHours("t,Today Wh", 0, 1, 3, 4, 8, 9, 12, 13, 15, 15, 0), ""))
        .hasMessageContaining("valuesAre");
    assertPower(halfHours("t,kW", 900, 901, 903, 904, 908), "", 900.5, 903.5);
  }

  @ParameterizedTest
  @CsvSource({
    "900 901 2 3 4, 3, 2, started again",
    "99998 99999 1 2 4, 3, 3, rolled over",
    "900 901 0 903 904 905 906 907 908 909 910 911 912, 2, 2, left out",
    "900 901 900.5 902 903, 0.5, 2.5, fed in"
  })
  void aTotalMayFall(String readings, double first, double second, String said) throws IOException {
    assertPower(
        halfHours("t,kWh", (Object[]) readings.split(" ")), "valuesAre: totals", first, second);
    assertThat(files.warnings()).singleElement().asString().contains("line 4", said);
  }

  @Test
  void aChangedMeterIsRefused() {
    assertThatThrownBy(
            () -> power(halfHours("t,kWh", 900, 901, 400, 401, 402), "valuesAre: totals"))
        .hasMessageContainingAll("line 4", "unknown");
  }

  @Test
  void columnsAreAddedEachInItsUnit() throws IOException {
    assertPower("t,A kW,B W\n@00:00,1,500\n@01:00,2,250", "column: [A, B], add: 1", 2.5, 3.25);
    assertThatThrownBy(() -> power("t,A\n@00:00,1", "column: [A, A]"))
        .hasMessageContaining("each once");
  }

  @Test
  void wholeDaysThatEndAtMidnightAreEndsUnlessToldOtherwise() throws IOException {
    String file =
        "t,kW"
            + IntStream.rangeClosed(-23, 24)
                .mapToObj(h -> "\n" + MIDNIGHT.plusHours(h) + "," + h * h)
                .collect(Collectors.joining());
    assertPower(file, "", 1, 4);
    assertThat(files.warnings()).singleElement().asString().contains("timesAre");
    assertPower(file, "timesAre: starts", 0, 1);
    assertThat(files.warnings()).isEmpty();
    assertPower(file.replace("t,kW", "start,kW"), "", 0, 1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Local,End (UTC),kW\n@01:00,2024-05-12 23:00,1\n@02:00,@00:00,2",
        "Time,Interval end,kW\n@01:00,@01:00,1\n@02:00,@02:00,2",
        "Time,HE,kW\n@01:00,1,1\n@02:00,2,2",
        "Local,End (UTC),kW\n@00:00,2024-05-12 23:00,1\n@01:00,@00:00,2",
        "t,W_ac\n@00:00,1000\n@01:00,2000",
        "t,Load (K W)\n@00:00,1\n@01:00,2",
        "t,use_m_wh\n@00:00,0.001\n@01:00,0.002",
        "t,kilo watt hours\n@00:00,0.5\n@00:30,0.5\n@01:00,1\n@01:30,1",
        "t,Use (kW·h)\n@00:00,0.5\n@00:30,0.5\n@01:00,1\n@01:30,1",
        "t,Use (kW h)\n@00:00,0.5\n@00:30,0.5\n@01:00,1\n@01:30,1",
        "t,kW H1\n@00:00,1\n@00:30,1\n@01:00,2\n@01:30,2",
        "t,TOTALKWH\n@00:00,0.5\n@00:30,0.5\n@01:00,1\n@01:30,1",
        "t,v,Enhet\n@00:00,1000,Wh\n@01:00,2,kWh",
        "t,v,in\n@00:00,0.001,MW\n@01:00,0.002,MW",
        "from,to,kW\n@00:00,@00:14,1\n@00:14,@00:34,1.3\n@00:34,@01:00,0.7692307692307693\n@01:00,@02:00,2",
        "from,to,kWh\n@00:00,@00:54,0.5\n@00:55,@00:59,0.5\n@01:00,@01:59,2",
        "from,to,kWh\n@00:00:00.000,@00:59:59.999,1\n@01:00:00.000,@01:59:59.999,2",
        "t,kW\n@00:00:00.317,1\n@01:00:00.052,2",
        "time,P\n20240512:2210,1000\n20240512:2310,2000\n\nP: output (W)",
        "t,kW,last_changed\nx,1,2024-05-12 20:11\nx,unavailable,@00:10\nx,1,@00:11\nx,2,@01:00\nx,9,@07:00"
      })
  void readsWhatTheFileShows(String file) throws IOException {
    assertPower(file, file.contains("HE") ? "column: kW" : "", 1, 2);
    assertThat(files.warnings()).isEmpty();
  }

  @Test
  void aScaleThatMadeUpForAMissedUnitStillDoes() throws IOException {
    String file = "t,W_ac\n@00:00,1000\n@01:00,2000";
    assertPower(file, "scale: 0.001", 1, 2);
    assertThat(files.warnings()).singleElement().asString().contains("scale", "set unit");
    assertPower(file, "scale: 0.5, unit: W", 0.5, 1);
  }

  @Test
  void noUnitIsAWarning() throws IOException {
    assertPower("t,W Region\n@00:00,1\n@01:00,2", "", 1, 2);
    assertThat(files.warnings()).singleElement().asString().contains("data", "kW", "set unit");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2024-03-31 02:30,5",
        "2024-04-02 00:00,5,5",
        "2024-04-02 00:00,\"5",
        "2024-04-02 00:00,\"5\"x"
      })
  void aFaultFarFromTheHorizonIsAWarning(String row) throws IOException {
    assertPower(
        "t,kW\n2024-03-01 00:00,7\n2024-03-01 01:00,7\n"
            + row
            + "\n@00:00,1\n@01:00,2\n@02:00,9\n@03:00,9",
        "",
        1,
        2);
    assertThat(files.warnings()).singleElement().asString().contains("line 4", "left out");
  }

  @Test
  void aFaultyRowIsNeverBridged() {
    assertThatThrownBy(
            () ->
                power(
                    "t,kW\n2024-05-10 00:00,7\n2024-05-11 00:00,1,5\n@05:00,2",
                    "valuesAre: changes"))
        .hasMessageContainingAll("line 3", "no value");
  }

  @Test
  void rowsAtChangesHoldButAMissingRowOrALongOutageIsAGap() throws IOException {
    String tariff = "t,kW\n2024-05-12 06:00,3\n2024-05-12 07:00,1\n@01:30,3";
    assertThatThrownBy(() -> power(tariff, "")).hasMessageContaining("valuesAre: changes");
    assertPower(tariff, "valuesAre: changes", 1, 2);
    assertPower(
        "t,kW\n@00:00,2\n@00:01,0\n@00:31,2\n@00:33,3\n@00:34,1\n@00:35,2\n@01:10,1\n@01:11,3\n@01:12,2\n@02:30,1",
        "",
        1,
        2);
    assertThat(files.warnings()).singleElement().asString().contains("valuesAre");
    assertThatThrownBy(
            () -> power("last_changed,kW\n@00:00,1\n@00:10,unavailable\n@00:50,1\n@03:00,2", ""))
        .hasMessageContainingAll("line 3", "no value");
  }

  @Test
  void whereTakesAFirstWordOnlyIfNoCellIsEqual() throws IOException {
    String file = "t,Register,kW\n@00:00,In day,1\n@00:00,Inverter,8\n@01:00,In night,2";
    assertPower(file, "where: {Register: in}", 1, 2);
    assertPower(file + "\n@00:00,In,5\n@01:00,In,6", "where: {Register: in}", 5, 6);
    assertThatThrownBy(() -> power(file, "where: {Register: Out}"))
        .hasMessageContaining("Inverter");
  }

  @Test
  void stackedHeadersAreJoinedAndTwinsAreToldApart() throws IOException {
    String stacked =
        ",Roof,,Shed,\n,W,V,kW,V\nt,avg,avg,avg,avg\n@00:00,1000,230,7,231\n@01:00,2000,230,8,231";
    assertPower(stacked, "column: Roof W", 1, 2);
    assertPower(stacked, "column: Shed kW", 7, 8);
    assertThatThrownBy(() -> power(stacked, "column: avg"))
        .hasMessageContainingAll("Roof W avg", "column 5");
    String twins =
        "Time A,A kW,Time B,B kW\n@00:00,1,2024-05-12 23:00,9\n@01:00,2,@00:00,3\n,,@01:00,4";
    assertPower(twins, "column: A", 1, 2);
    assertPower(twins, "column: B", 3, 4);
    assertPower("t,kW,kW\n@00:00,1,3\n@01:00,2,4", "column: column 3", 3, 4);
  }

  @Test
  void columnsOfHoursMayRunBackwardsButNotPastMidnight() throws IOException {
    assertPower(hourColumns(i -> 23 - i), "unit: kW", 100, 101);
    assertThatThrownBy(() -> power(hourColumns(i -> (i + 6) % 24), "unit: kW"))
        .hasMessageContaining("pass midnight");
  }

  private static String hourColumns(IntUnaryOperator hour) {
    return IntStream.range(0, 24)
            .map(hour)
            .mapToObj("%02d:00"::formatted)
            .collect(Collectors.joining(",", "Date,", "\n"))
        + IntStream.range(0, 24)
            .map(hour)
            .mapToObj(h -> "" + (100 + h))
            .collect(Collectors.joining(",", "2024-05-13,", "\n"));
  }
}
