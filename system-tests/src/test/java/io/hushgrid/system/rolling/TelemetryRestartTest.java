package io.hushgrid.system.rolling;

import static org.assertj.core.api.Assertions.assertThat;

import io.hushgrid.local.broker.EmbeddedBroker;
import io.hushgrid.operator.telemetry.StoredTelemetry;
import io.hushgrid.operator.telemetry.TelemetryTopology;
import io.hushgrid.protocol.kafka.ClientSettings;
import io.hushgrid.protocol.kafka.Topics;
import io.hushgrid.schemas.Catalogue;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.Quantity;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StoreQueryParameters;
import org.apache.kafka.streams.state.QueryableStoreTypes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TelemetryRestartTest {
  @Test
  void recordsWithoutKeysAreThereAfterEachStart(@TempDir Path folder) throws Exception {
    Topics topics = new Topics("test.");
    String topic = topics.nameOf(Topic.TELEMETRY);
    Horizon horizon =
        new Horizon(
            Instant.ofEpochSecond(Instant.now().getEpochSecond()),
            Duration.ofHours(1),
            1,
            ZoneOffset.UTC);
    try (EmbeddedBroker broker = EmbeddedBroker.temporary(Map.of())) {
      ClientSettings clients =
          new ClientSettings(Map.of("bootstrap.servers", broker.bootstrapServers()));
      try (Admin admin = Admin.create(clients.admin());
          KafkaProducer<byte[], byte[]> producer = new KafkaProducer<>(clients.producer())) {
        Topics.create(admin, List.of(topics.telemetry()));
        String json =
            "{\"series\": \"load\", \"time\": \""
                + horizon.start()
                + "\", \"value\": 2, \"unit\": \"MW\"}";
        producer.send(new ProducerRecord<>(topic, json.getBytes(StandardCharsets.UTF_8))).get();
      }
      TelemetryTopology topology =
          new TelemetryTopology(topic, Catalogue.IDS, 1, InstantSource.system(), problem -> {});
      for (int start = 0; start < 2; start++) {
        try (KafkaStreams streams =
            new KafkaStreams(
                topology.build(),
                TelemetryTopology.settings(topics, clients, folder.resolve("streams")))) {
          streams.start();
          StoredTelemetry telemetry =
              new StoredTelemetry(
                  streams.store(
                      StoreQueryParameters.fromNameAndType(
                          TelemetryTopology.STORE, QueryableStoreTypes.keyValueStore())),
                  series -> Duration.ofHours(1),
                  InstantSource.system());
          assertThat(telemetry.resolve("load", Quantity.POWER, horizon)).containsExactly(2000);
        }
      }
    }
  }
}
