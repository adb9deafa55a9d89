package io.hushgrid.operator.telemetry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.hushgrid.planning.grid.GridFile;
import io.hushgrid.schemas.Catalogue;
import io.hushgrid.schemas.Frame;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.TelemetryRecord;
import io.hushgrid.series.Quantity;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.TopologyTestDriver;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TelemetryTest {
  private static final Instant NOON = Instant.parse("2025-06-01T12:00:00Z");

  private final List<String> setAside = new ArrayList<>();
  private Instant now = NOON;
  private TopologyTestDriver driver;

  @BeforeEach
  void start(@TempDir Path state) {
    Properties settings = new Properties();
    settings.put(StreamsConfig.STATE_DIR_CONFIG, state.toString());
    driver =
        new TopologyTestDriver(
            new TelemetryTopology("t", Catalogue.IDS, 3, () -> now, setAside::add).build(),
            settings);
  }

  @AfterEach
  void stop() {
    driver.close();
  }

  private void send(byte[] value) {
    driver
        .createInputTopic("t", new ByteArraySerializer(), new ByteArraySerializer())
        .pipeInput(null, value, now);
  }

  private void send(String series, int minute, double value, String unit, String more) {
    send(
        ("{'series':'"
                + series
                + "','time':'"
                + NOON.plusSeconds(60L * minute)
                + "','value':"
                + value
                + ",'unit':'"
                + unit
                + "'"
                + more
                + "}")
            .replace('\'', '"')
            .getBytes(StandardCharsets.UTF_8));
  }

  private StoredTelemetry telemetry() {
    return new StoredTelemetry(
        driver.getKeyValueStore(TelemetryTopology.STORE), name -> Duration.ofHours(2), () -> now);
  }

  private static Horizon quarters(int periods) {
    return new Horizon(NOON, Duration.ofMinutes(15), periods, ZoneId.of("Europe/Berlin"));
  }

  private double[] power(String series, int periods) {
    return telemetry().resolve(series, Quantity.POWER, quarters(periods));
  }

  @Test
  void finerRecordsAreAveragedInAnyOrderAndEnergyBecomesPower() {
    for (int minute : List.of(25, 0, 10, 20, 5, 15)) {
      send("load", minute, minute, "MW", "");
      send("load-2", minute, 1, "kWh", "");
    }
    assertThat(power("load", 2)).containsExactly(new double[] {5000, 20_000}, within(1e-9));
    assertThat(power("load-2", 2)).containsExactly(new double[] {12, 12}, within(1e-9));
  }

  @Test
  void hourlyAvroPricesAreFrozenIntoAGrid() {
    for (int hour = 0; hour < 2; hour++) {
      send(
          new Frame(
                  Catalogue.IDS.idOf(Topic.TELEMETRY, Topic.TELEMETRY.codec().schema()),
                  Topic.TELEMETRY
                      .codec()
                      .encode(
                          new TelemetryRecord(
                              "price",
                              NOON.plusSeconds(3600L * hour),
                              100 - 150 * hour,
                              "EUR/MWh",
                              null,
                              null)))
              .toBytes());
    }
    Grid grid =
        GridFile.parse(
            "grid",
            "connection: {importPricePerKwh: {telemetry: price}}".getBytes(StandardCharsets.UTF_8),
            telemetry(),
            quarters(8));
    assertThat(grid.connection().importPricePerKwh())
        .containsExactly(
            new double[] {0.1, 0.1, 0.1, 0.1, -0.05, -0.05, -0.05, -0.05}, within(1e-12));
    assertThatThrownBy(() -> power("price", 1)).hasMessageContaining("this field takes 'kW'");
  }

  @Test
  void theForecastIssuedLastCountsWheneverItArrives() {
    send("pv", 0, 1, "kW", ",'duration':'PT1H'");
    now = now.plusSeconds(1);
    send("pv", 0, 2, "kW", ",'duration':'PT1H'");
    send("pv", 0, 9, "kW", ",'duration':'PT1H','issuedAt':'2025-06-01T11:00:00Z'");
    send("pv", 30, 9, "kW", ",'duration':900000,'issuedAt':'2025-06-01T11:00:00Z'");
    now = now.plusSeconds(3600);
    send("pv", 0, 5, "kW", ",'duration':'PT5M'");
    assertThat(power("pv", 4)).containsExactly(new double[] {3, 2, 2, 2}, within(1e-9));
  }

  @Test
  void gapsAndStaleValuesAreRefusedByName() {
    List.of(0, 15, 45, 60).forEach(minute -> send("load", minute, 1, "kW", ""));
    assertThatThrownBy(() -> power("load", 5))
        .hasMessageContainingAll("load", "gap in period 3 (2025-06-01T14:30:00+02:00)");
    send("load", 30, 1, "kW", "");
    assertThat(power("load", 5)).containsOnly(1);
    assertThatThrownBy(() -> power("load", 6)).hasMessageContaining("gap in period 6");
    assertThatThrownBy(() -> power("loa", 1)).hasMessageContaining("no usable records");
    now = now.plus(Duration.ofHours(3));
    assertThatThrownBy(() -> power("load", 5)).hasMessageContainingAll("load", "stale in period 1");
  }

  @Test
  void badRecordsAreSetAsideAndTheRestGoOn() {
    send(null);
    send(new byte[] {0, 0, 0, 0, 99, 1});
    send("not json".getBytes(StandardCharsets.UTF_8));
    send("a", 0, 1, "furlongs", "");
    send("a", 20_000, 1, "kW", "");
    send("a", 0, 1, "kW", ",'issuedAt':'2026-01-01T00:00:00Z'");
    send("a", 0, 1, "kW", ",'duration':'soon'");
    send("a", 0, 700, "W", "");
    assertThat(setAside).hasSize(7);
    assertThat(power("a", 1)).containsExactly(new double[] {0.7}, within(1e-12));
  }

  @Test
  void oldValuesAreDroppedWhichMakesRoomForOtherSeries() {
    List.of("a", "b", "c", "d").forEach(series -> send(series, 0, 1, "kW", ""));
    assertThat(setAside).singleElement().asString().contains("limit of 3 series");
    now = now.plus(Duration.ofDays(3));
    send("d", 3 * 1440, 1, "kW", "");
    assertThat(setAside).hasSize(1);
    assertThat(driver.getKeyValueStore(TelemetryTopology.STORE).approximateNumEntries())
        .isEqualTo(1);
  }
}
