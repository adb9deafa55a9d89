package io.hushgrid.operator.openadr;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.hushgrid.schemas.message.Horizon;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import org.junit.jupiter.api.Test;

class OpenAdrEventTest {
  private static final Horizon HORIZON =
      new Horizon(
          Instant.parse("2025-10-26T00:00:00Z"),
          Duration.ofMinutes(15),
          2,
          ZoneId.of("Europe/Berlin"));

  @Test
  void eachPeriodIsAnIntervalWithOneDescribedValue() {
    JsonNode event = new OpenAdrEvent("p-1", "r", 7, HORIZON).of(new double[] {12.34567, -1e-9});
    assertThat(event.toString().replace('"', '\''))
        .isEqualTo(
            "{'programID':'p-1','eventName':'Hushgrid plan r','priority':999999993,'payloadDescriptors':[{'objectType':'EVENT_PAYLOAD_DESCRIPTOR','payloadType':'DISPATCH_SETPOINT','units':'KW'}],"
                + "'intervalPeriod':{'start':'2025-10-26T00:00:00Z','duration':'PT15M'},'intervals':[{'id':0,'payloads':[{'type':'DISPATCH_SETPOINT','values':[12.346]}]},{'id':1,'payloads':[{'type':'DISPATCH_SETPOINT','values':[0.0]}]}]}");
  }

  @Test
  void aNegativeTotalIsNeitherLostNorANegativeSetPoint() {
    JsonNode event = new OpenAdrEvent("p", "r", 7, HORIZON).of(new double[] {5, -3});
    assertThat(event.findValues("values"))
        .extracting(values -> values.get(0).asDouble())
        .containsExactly(5.0, 0.0, 0.0, 3.0);
    assertThat(event.findValuesAsText("payloadType"))
        .containsExactly("DISPATCH_SETPOINT", "HUSHGRID_FEED_IN_SETPOINT");
  }

  @Test
  void aProgramIdIsSafeInAUrl() {
    assertThatThrownBy(() -> new OpenAdrEvent("a b", "r", 7, HORIZON).of(new double[2]))
        .hasMessageContaining("programID");
  }

  @Test
  void aLaterPlanGoesBeforeAnEarlierOne() {
    assertThat(
            new OpenAdrEvent("p", "later", 8, HORIZON).of(new double[2]).get("priority").asLong())
        .isLessThan(
            new OpenAdrEvent("p", "earlier", 7, HORIZON)
                .of(new double[2])
                .get("priority")
                .asLong());
  }

  @Test
  void aNodesEventTargetsThatNode() {
    JsonNode event = new OpenAdrEvent("p", "r", 7, HORIZON).ofNode("t-1", new double[] {5, 3});

    assertThat(event.get("targets").toString()).isEqualTo("[\"t-1\"]");
    assertThat(event.findValues("values"))
        .extracting(values -> values.get(0).asDouble())
        .containsExactly(5.0, 3.0);
  }
}
