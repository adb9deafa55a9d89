package io.hushgrid.agent.ocpp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hushgrid.series.BadInputException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MeterValuesTest {
  private static final Instant AT = Instant.parse("2025-06-01T12:00:00Z");

  private static MeterValues parse(String payload) {
    return MeterValues.parse(payload.getBytes(StandardCharsets.UTF_8));
  }

  private static MeterValues ofVersion16(String sampled) {
    return parse(
        "{\"connectorId\": 1, \"transactionId\": 7, \"meterValue\": [{\"timestamp\": \"2025-06-01T14:00:00.000+02:00\", \"sampledValue\": ["
            + sampled
            + "]}]}");
  }

  @Test
  void aBareValueIsTheMetersTotalInWattHours() {
    assertThat(ofVersion16("{\"value\": \"12500\"}").values())
        .containsExactly(new MeterValues.Taken(AT, null, 12.5, null, null));
  }

  @Test
  void phasesAreAddedAndOtherMeasurandsPassedOver() {
    MeterValues sent =
        ofVersion16(
"""
{"value": "3.5", "measurand": "Power.Active.Import", "phase": "L1-N", "unit": "kW"},
{"value": "3500", "measurand": "Power.Active.Import", "phase": "L2-N"},
{"value": "231.2", "measurand": "Voltage", "phase": "L1-N", "unit": "V"},
{"value": "AP8=", "format": "SignedData"},
{"value": "999", "location": "Inlet"},
{"value": "61", "measurand": "SoC", "location": "EV", "unit": "Percent"}
""");
    assertThat(sent.values()).containsExactly(new MeterValues.Taken(AT, 7.0, null, null, 61.0));
  }

  @Test
  void aUnitThatDoesNotFitIsRefused() {
    assertThatThrownBy(() -> ofVersion16("{\"value\": \"5\", \"unit\": \"kW\"}"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("Wh or kWh");
  }

  @ParameterizedTest
  @CsvSource({"EVDisconnected,true", "StoppedByEV,false"})
  void aTransactionThatEndsIsAnUnplugOnlyIfTheCarHasGone(String reason, boolean gone) {
    MeterValues sent =
        parse(
"""
{"eventType": "Ended", "timestamp": "2025-06-01T12:00:00Z", "triggerReason": "ChargingStateChanged", "seqNo": 9,
 "transactionInfo": {"transactionId": "t-1", "stoppedReason": "%s"},
 "meterValue": [{"timestamp": "2025-06-01T12:00:00Z",
   "sampledValue": [{"value": 1.25, "unitOfMeasure": {"unit": "Wh", "multiplier": 4}}]}]}
"""
                .formatted(reason));
    assertThat(sent.values()).containsExactly(new MeterValues.Taken(AT, null, 12.5, null, null));
    assertThat(sent.leftAt()).isEqualTo(gone ? AT : null);
  }
}
