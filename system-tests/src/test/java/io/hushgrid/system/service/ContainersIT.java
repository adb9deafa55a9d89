package io.hushgrid.system.service;

import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.Network;
import org.testcontainers.containers.wait.strategy.Wait;
import org.testcontainers.junit.jupiter.Testcontainers;
import org.testcontainers.kafka.KafkaContainer;

/** The suite on Apache Kafka's own image and Confluent's Schema Registry, where Docker runs. */
@Testcontainers(disabledWithoutDocker = true)
class ContainersIT extends DeploymentSuite {
  private static final int REGISTRY_PORT = 8081;

  private Network network;
  private KafkaContainer kafka;
  private GenericContainer<?> registry;

  @Override
  Deployment deploy(Path folder) throws Exception {
    network = Network.newNetwork();
    kafka =
        new KafkaContainer("apache/kafka:4.1.2").withNetwork(network).withListener("kafka:19092");
    registry =
        new GenericContainer<>("confluentinc/cp-schema-registry:8.0.0")
            .withNetwork(network)
            .withEnv("SCHEMA_REGISTRY_HOST_NAME", "registry")
            .withEnv("SCHEMA_REGISTRY_LISTENERS", "http://0.0.0.0:" + REGISTRY_PORT)
            .withEnv("SCHEMA_REGISTRY_KAFKASTORE_BOOTSTRAP_SERVERS", "PLAINTEXT://kafka:19092")
            .withExposedPorts(REGISTRY_PORT)
            .waitingFor(Wait.forHttp("/subjects").withStartupTimeout(ServiceProcess.PATIENCE));
    kafka.start();
    registry.start();
    String url = "http://" + registry.getHost() + ":" + registry.getMappedPort(REGISTRY_PORT);
    return new Deployment(
        folder, kafka.getBootstrapServers(), Map.of("kafka.schema.registry.url", url));
  }

  @AfterAll
  void stopContainers() {
    registry.stop();
    kafka.stop();
    network.close();
  }
}
