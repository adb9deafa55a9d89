package io.hushgrid.series;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UnitTest {
  @ParameterizedTest
  @CsvSource({
    "Price [EUR/MWh], PRICE, 0.001",
    "price_eur_mwh, PRICE, 0.001",
    "importPricePerKwh, PRICE, 1",
    "Preis (ct/kWh), PRICE, 0.01",
    "Pris øre/kWh, PRICE, 0.01",
    "LBMP ($/MWHr), PRICE, 0.001",
    "Load [MWh] total, ENERGY, 1000",
    "El_kWh, ENERGY, 1",
    "Price (EUR/MWhe), PRICE, 0.001",
    "energyWh, ENERGY, 0.001",
    "pvKw, POWER, 1",
    "Power (W), POWER, 0.001",
    "LOAD_MW, POWER, 1000",
    "MWh/h, POWER, 1000"
  })
  void isReadFromAHeader(String header, Quantity quantity, double factor) {
    assertThat(Unit.in(header))
        .extracting(Unit::quantity, Unit::factor)
        .containsExactly(quantity, factor);
  }

  @ParameterizedTest
  @ValueSource(strings = {"MaxPower", "Wind", "FLOW", "Irradiance (W/m2)", "Size kWp", "totalWind"})
  void isNotSeenInOtherWords(String header) {
    assertThat(Unit.in(header)).isNull();
  }
}
