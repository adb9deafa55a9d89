package io.hushgrid.planning.grid;

import static org.assertj.core.api.Assertions.assertThat;

import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class GridWriterTest {
  private static final String EVERY_FIELD =
      """
      horizon: {start: 2024-05-12T12:00+02:00, step: PT1H, periods: 2}
      currency: EUR
      baseLoadKw: [1, 2]
      pvKw: [3, 4]
      reserveKwPerAbsentAgent: [5, 6]
      shortfallPricePerKwh: 7
      connection: {importPricePerKwh: [1, 2], importLimitKw: [3, 4], exportPricePerKwh: [5, 6],
        exportLimitKw: [7, 8], peakPricePerKw: 9, quadraticCost: 10, overloadPricePerKwh: 11,
        peakSoFarKw: 12}
      generators:
      - {name: gas, minKw: 1, segments: [{upToKw: 2, costPerKwh: 3}], runningCostPerHour: 4,
        startCost: 5, initiallyOn: true, initialHours: 6, minUpHours: 7, minDownHours: 8}
      network:
      - {id: street, parent: town, importLimitKw: [1, 2], exportLimitKw: [3, 4],
        overloadPricePerKwh: 5, baseLoadKw: [6, 7], pvKw: [8, 9]}
      - {id: town}
      """;

  @ParameterizedTest
  @EnumSource
  void aWrittenGridReadsBackTheSame(GridWriter writer) {
    Grid grid = parse(EVERY_FIELD);
    assertThat(parse(writer.write(grid).toString())).usingRecursiveComparison().isEqualTo(grid);
  }

  @Test
  void onlyTheBriefFormWritesASteadySeriesAsOneNumber() {
    Grid grid = parse("horizon: {start: 2024-05-12T12:00Z, step: PT1H, periods: 2}\npvKw: 3");
    assertThat(GridWriter.IN_BRIEF.write(grid).get("pvKw").toString()).isEqualTo("3.0");
    assertThat(GridWriter.IN_FULL.write(grid).get("pvKw").toString()).isEqualTo("[3.0,3.0]");
  }

  @Test
  void aGridOnAnotherHorizonChangesEverySeriesAndNothingElse() {
    Grid grid = parse(EVERY_FIELD);
    Horizon both = grid.horizon();
    Horizon first = new Horizon(both.start(), both.step(), 1, both.zone());
    String shortened =
        EVERY_FIELD.replace("periods: 2", "periods: 1").replaceAll("\\[(\\d+), \\d+]", "[$1]");
    assertThat(grid.on(first, series -> new double[] {series[0]}))
        .usingRecursiveComparison()
        .isEqualTo(parse(shortened));
  }

  private static Grid parse(String document) {
    return GridFile.parse("grid", document.getBytes(StandardCharsets.UTF_8));
  }
}
