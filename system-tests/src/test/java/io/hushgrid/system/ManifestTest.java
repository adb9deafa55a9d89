package io.hushgrid.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.introspect.Annotated;
import com.fasterxml.jackson.databind.introspect.JacksonAnnotationIntrospector;
import io.fabric8.kubernetes.api.model.apps.StatefulSet;
import io.fabric8.kubernetes.api.model.policy.v1.PodDisruptionBudget;
import io.strimzi.api.kafka.model.kafka.Kafka;
import io.strimzi.api.kafka.model.nodepool.KafkaNodePool;
import io.strimzi.api.kafka.model.topic.KafkaTopic;
import io.strimzi.api.kafka.model.user.KafkaUser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.yaml.snakeyaml.Yaml;

/**
 * Reads each manifest into the model of Kubernetes or Strimzi, and allows no field that it lacks.
 */
class ManifestTest {
  private static final Map<String, Class<?>> KINDS =
      Map.of(
          "Service",
          io.fabric8.kubernetes.api.model.Service.class,
          "StatefulSet",
          StatefulSet.class,
          "PodDisruptionBudget",
          PodDisruptionBudget.class,
          "Kafka",
          Kafka.class,
          "KafkaNodePool",
          KafkaNodePool.class,
          "KafkaTopic",
          KafkaTopic.class,
          "KafkaUser",
          KafkaUser.class);

  private static final ObjectMapper STRICT =
      new ObjectMapper()
          .setAnnotationIntrospector(
              new JacksonAnnotationIntrospector() {
                private static final long serialVersionUID = 1L;

                @Override
                public Boolean hasAnySetter(Annotated member) {
                  return false;
                }
              });

  private static Object read(Object document) {
    return STRICT.convertValue(document, KINDS.get(((Map<?, ?>) document).get("kind")));
  }

  @Test
  void everyManifestFitsItsKind() throws IOException {
    List<Object> resources = new ArrayList<>();
    try (Stream<Path> files = Files.walk(Path.of("../infra/kubernetes"))) {
      for (Path file :
          files
              .filter(Files::isRegularFile)
              .filter(one -> !one.endsWith("kustomization.yaml"))
              .toList()) {
        new Yaml()
            .loadAll(Files.readString(file))
            .forEach(document -> resources.add(read(document)));
      }
    }

    assertThat(resources)
        .extracting(resource -> resource.getClass().getSimpleName())
        .containsAll(KINDS.keySet());
    assertThat(resources)
        .filteredOn(StatefulSet.class::isInstance)
        .allMatch(set -> ((StatefulSet) set).getSpec().getPodManagementPolicy().equals("Parallel"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{kind: StatefulSet, spec: {replica: 1}}",
        "{kind: KafkaTopic, spec: {replica: 1}}"
      })
  void aMisspeltFieldIsFound(String manifest) {
    assertThatThrownBy(() -> read(new Yaml().load(manifest)))
        .hasMessageContaining("Unrecognized field \"replica\"");
  }
}
