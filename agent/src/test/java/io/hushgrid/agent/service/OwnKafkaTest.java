package io.hushgrid.agent.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hushgrid.protocol.kafka.ClientSettings;
import java.util.Map;
import org.apache.kafka.common.ClusterResource;
import org.apache.kafka.common.KafkaException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OwnKafkaTest {
  private static final ClientSettings SHARED =
      new ClientSettings(
          Map.of(
              "bootstrap.servers",
              "127.0.0.1:1, Shared.invalid:2",
              "consumer.bootstrap.servers",
              "near.invalid:3",
              "sasl.jaas.config",
              "secret",
              "schema.registry.url",
              "http://127.0.0.1:4"));

  @ParameterizedTest
  @ValueSource(
      strings = {
        "localhost:1",
        "own.invalid:9,shared.invalid.:2",
        "SSL://shared.invalid:2",
        "[::1]:1",
        "near.invalid:3"
      })
  void aSharedBrokerIsRefusedUnderAnySpelling(String servers) {
    assertThatThrownBy(() -> new OwnKafka(Map.of("bootstrap.servers", servers), SHARED))
        .hasMessageContaining("is a shared broker");
  }

  @Test
  void noClientMayHaveBrokersOfItsOwn() {
    assertThatThrownBy(
            () ->
                new OwnKafka(
                    Map.of(
                        "bootstrap.servers",
                        "localhost:9",
                        "producer.bootstrap.servers",
                        "localhost:8"),
                    SHARED))
        .hasMessageContaining("producer.bootstrap.servers")
        .hasMessageContaining("not allowed");
  }

  @Test
  void nothingIsInheritedFromTheSharedClient() {
    OwnKafka own = new OwnKafka(Map.of("bootstrap.servers", "localhost:9"), SHARED);
    assertThat(own.registry()).isEmpty();
    assertThat(own.clients().consumer())
        .containsEntry("bootstrap.servers", "localhost:9")
        .doesNotContainKey("sasl.jaas.config");
  }

  @Test
  void valuesPassOnlyToTheClusterThatWasChecked() {
    byte[] value = {1};
    OneClusterBytes bytes = new OneClusterBytes("own");
    assertThatThrownBy(() -> bytes.serialize("topic", value)).isInstanceOf(KafkaException.class);
    bytes.onUpdate(new ClusterResource("own"));
    assertThat(bytes.serialize("topic", value)).isEqualTo(value);
    bytes.onUpdate(new ClusterResource("shared"));
    assertThatThrownBy(() -> bytes.deserialize("topic", value)).isInstanceOf(KafkaException.class);
  }
}
