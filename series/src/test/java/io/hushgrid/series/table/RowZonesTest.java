package io.hushgrid.series.table;

import static org.assertj.core.api.Assertions.assertThat;

import io.hushgrid.series.TextSource;
import io.hushgrid.series.shape.FileTables;
import java.nio.charset.StandardCharsets;
import java.time.ZoneId;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RowZonesTest {
  @ParameterizedTest
  @CsvSource({
    "Europe/Rome, Time (EET), Time zone, Europe/Rome, Europe/Rome",
    ",            Time (EET), Time zone, EET,         EET",
    ",            Time,       Time zone, Europe/Oslo, Asia/Tokyo",
    ",            Time,       Remark,    Asia/Tokyo,  Asia/Tokyo"
  })
  void theUserComesBeforeTheHeaderAndThatBeforeAColumnOfZones(
      ZoneId given, String times, String beside, ZoneId first, ZoneId second) {
    String text = times + "," + beside + ",kW\n2024-05-13 10:00,Europe/Oslo,1\n2024-05-13 11:00,,2";
    Table table =
        new FileTables(TextSource.posted("file", text.getBytes(StandardCharsets.UTF_8)), List.of())
            .choose(null, List.of(), "sheet");

    RowZones zones = RowZones.of(table, 0, times, given, ZoneId.of("Asia/Tokyo"));

    assertThat(table.layout().sample()).map(zones::zone).containsExactly(first, second);
  }
}
