package io.hushgrid.series.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.InputLimits;
import io.hushgrid.series.Quantity;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Workbooks, JSON and archives: which part is read, and what is refused. */
class PackedFilesTest {
  private static final Horizon MAY = SeriesFiles.hours("2024-05-12T22:00:00Z", 2);
  private static final LocalDateTime MIDNIGHT = LocalDateTime.parse("2024-05-13T00:00");
  private static final byte[] CSV = bytes("t,kW\n2024-05-13 00:00,1\n2024-05-13 01:00,2");

  private SeriesFiles files;

  @BeforeEach
  void open(@TempDir Path directory) {
    files = new SeriesFiles(directory);
  }

  private static byte[] bytes(String text) {
    return text.getBytes(StandardCharsets.UTF_8);
  }

  private double[] power(byte[] file, String options) throws IOException {
    return files.read(file, options, MAY, Quantity.POWER);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "[{'t': 'A', 'load_W': 1000}, {'load_W': 2000, 't': 'B'}]",
        "{'t': 'A', 'load': {'kW': 1}}\n{'t': 'B', 'load': {'kW': 2}}",
        "{'units': {'load': 'W'}, 'hourly': {'time': ['A', 'B'], 'load': [1000, 2000]}}",
        "{'unit': 'MW', 'series': [[1715551200000, 0.001], [1715554800000, 0.002]]}",
        "{'result': {'watts': {'A': 1000, 'B': 2000}}}",
        "{'timezone': 'UTC', 'rows': [{'t': '2024-05-12T22:00', 'kW': 1}, {'t': '2024-05-12T23:00', 'kW': 2}]}",
        "[[{'state': '1', 'unit': 'kW', 'last_changed': 'A'}, {'state': '2', 'last_changed': 'B'}]]"
      })
  void readsEveryFormOfJson(String json) throws IOException {
    String text =
        json.replace("'A'", "'2024-05-13T00:00'")
            .replace("'B'", "'2024-05-13T01:00'")
            .replace('\'', '"');
    assertThat(power(bytes(text), "")).containsExactly(1, 2);
    assertThat(files.warnings()).isEmpty();
  }

  @Test
  void recordsAreChosenByTheKeysAroundThem() throws IOException {
    String area =
        "{\"area\": \"%s\", \"rows\": [{\"t\": \"2024-05-13 00:00\", \"kW\": %d}, {\"t\": \"2024-05-13 01:00\", \"kW\": 2}]}";
    byte[] json =
        bytes(
            "["
                + area.replace("%s", "N").replace("%d", "1")
                + ","
                + area.replace("%s", "S").replace("%d", "5")
                + "]");
    assertThat(power(json, "where: {area: S}")).containsExactly(5, 2);
    assertThatThrownBy(() -> power(json, "")).hasMessageContaining("a second value");
  }

  @Test
  void aSheetIsFoundByItsColumnOrNamed() throws IOException {
    byte[] workbook =
        SeriesFiles.workbook(
            Map.of(
                "Cover", List.of(List.of("Exported", MIDNIGHT)),
                "North",
                    List.of(
                        List.of("t", "Load kW"),
                        List.of(MIDNIGHT, 1.125),
                        List.of(MIDNIGHT.plusHours(1), 2)),
                "South",
                    List.of(
                        List.of("day", "until", "Solar kW"),
                        List.of(MIDNIGHT, Duration.ofHours(1), 3),
                        List.of(MIDNIGHT, Duration.ofHours(2), 4))));
    assertThat(power(workbook, "column: Load")).containsExactly(1.125, 2);
    assertThat(power(workbook, "sheet: south")).containsExactly(3, 4);
    assertThatThrownBy(() -> power(workbook, ""))
        .hasMessageContainingAll("set sheet", "North", "South")
        .hasMessageNotContaining("Cover");
    assertThatThrownBy(() -> power(CSV, "sheet: South")).hasMessageContaining("leave out sheet");
  }

  @Test
  void anArchiveMustHoldOneWholeFile() throws IOException {
    assertThat(power(SeriesFiles.zip(Map.of("a/load.csv", CSV, "__MACOSX/a/._load.csv", CSV)), ""))
        .containsExactly(1, 2);
    assertThatThrownBy(() -> power(SeriesFiles.zip(Map.of("a.csv", CSV, "b.csv", CSV)), ""))
        .hasMessageContainingAll("a.csv", "b.csv");
    byte[] gzip = SeriesFiles.gzip(CSV);
    assertThatThrownBy(() -> power(Arrays.copyOf(gzip, gzip.length - 3), ""))
        .hasMessageContaining("cannot be read");
    assertThatThrownBy(() -> power(SeriesFiles.gzip(SeriesFiles.gzip(gzip)), ""))
        .hasMessageContaining("archives within archives");
  }

  @Test
  void whatUnpacksBeyondTheLimitIsRefused() throws IOException {
    byte[] zeros = new byte[(int) InputLimits.MAX_WORKBOOK_PART_BYTES + 1];
    byte[] member = SeriesFiles.gzip(zeros);
    ByteArrayOutputStream members = new ByteArrayOutputStream();
    for (int i = 0; i < 16; i++) {
      members.write(member);
    }
    assertThatThrownBy(() -> power(members.toByteArray(), ""))
        .hasMessageContaining("unpacked: larger than the limit of 512 MiB");
    assertThatThrownBy(
            () ->
                power(
                    SeriesFiles.zip(
                        Map.of("[Content_Types].xml", CSV, "xl/sharedStrings.xml", zeros)),
                    ""))
        .hasMessageContaining("limit of 32 MiB");
    for (byte[] sheet : List.of(zeros, bytes("<c r=\"ZZZZZZ1\"/>"))) {
      assertThatThrownBy(
              () ->
                  power(
                      SeriesFiles.zip(
                          Map.of("[Content_Types].xml", CSV, "xl/worksheets/sheet1.xml", sheet)),
                      ""))
          .hasMessageContaining("a cell is beyond the limit");
    }
  }
}
