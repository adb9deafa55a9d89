package io.hushgrid.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.TextNode;
import io.hushgrid.cli.cluster.ClientRole;
import io.hushgrid.cli.cluster.TopicPlan;
import io.hushgrid.protocol.kafka.Topics;
import io.hushgrid.schemas.Catalogue;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.yaml.snakeyaml.Yaml;

/** Holds the files under infra/ to the code, since no engine or cluster runs them here. */
class InfraTest {
  private static final Path ROOT = Path.of("..");
  private static final Topics TOPICS = new Topics(Topics.DEFAULT_PREFIX);

  @Test
  void strimzisTopicsAreThoseThatTheCommandCreates() throws IOException {
    List<NewTopic> declared = new ArrayList<>();
    for (JsonNode topic : documents("topics.yaml")) {
      Map<String, String> configs = new HashMap<>();
      topic
          .at("/spec/config")
          .properties()
          .forEach(config -> configs.put(config.getKey(), config.getValue().asText()));
      declared.add(
          new NewTopic(
                  topic.at("/metadata/name").asText(),
                  topic.at("/spec/partitions").asInt(),
                  topic.at("/spec/replicas").shortValue())
              .configs(configs));
    }
    assertThat(declared)
        .containsExactlyInAnyOrderElementsOf(
            new TopicPlan(TOPICS, 4, Optional.of((short) 3), Optional.of(Duration.ofDays(14)))
                .definitions());
  }

  @Test
  void everyTopicWithASchemaIsCreated() {
    assertThat(new TopicPlan(TOPICS, 4, Optional.empty(), Optional.empty()).definitions())
        .extracting(NewTopic::name)
        .doesNotHaveDuplicates()
        .containsAll(Catalogue.topics().stream().map(name -> TOPICS.prefix() + name).toList());
  }

  @Test
  void strimzisUsersHaveTheAclsThatTheCommandGrants() throws IOException {
    List<AclBinding> declared = new ArrayList<>();
    for (JsonNode user : documents("users.yaml")) {
      for (JsonNode rule : user.at("/spec/authorization/acls")) {
        ResourcePattern resource =
            new ResourcePattern(
                ResourceType.valueOf(constant(rule.at("/resource/type"))),
                rule.at("/resource/name").asText(),
                Map.of("literal", PatternType.LITERAL, "prefix", PatternType.PREFIXED)
                    .get(rule.at("/resource/patternType").asText()));
        for (JsonNode operation : rule.get("operations")) {
          declared.add(
              new AclBinding(
                  resource,
                  new AccessControlEntry(
                      "User:" + user.at("/metadata/name").asText(),
                      "*",
                      AclOperation.valueOf(constant(operation)),
                      AclPermissionType.ALLOW)));
        }
      }
    }
    assertThat(declared)
        .containsExactlyInAnyOrderElementsOf(
            Stream.of(ClientRole.values())
                .flatMap(role -> role.acls(TOPICS, "User:hushgrid-" + role.label()).stream())
                .toList());
  }

  @Test
  void everySettingAndMetricIsOneThatTheServicesKnow() throws IOException {
    String code =
        text("service/src/main/java")
            + text("operator/src/main/java/io/hushgrid/operator/service")
            + text("agent/src/main/java/io/hushgrid/agent/service")
            + text("aggregator/src/main/java/io/hushgrid/aggregator/service");

    List<String> known =
        found("(?<=[\" ])[a-z][a-z.-]*(?=[\";])", code).stream()
            .map(name -> name.replaceFirst("^hushgrid\\.", "").replaceAll("[.-]", "_"))
            .toList();

    assertThat(found("(?<=HUSHGRID_)(?!JAR)[A-Z_]+", text("infra")))
        .isNotEmpty()
        .isSubsetOf(mappedSettings(code));
    assertThat(found("(?<=hushgrid_)[a-z_]+", text("infra/prometheus")))
        .isNotEmpty()
        .map(name -> name.replaceFirst("_(total|seconds_bucket)$", ""))
        .isSubsetOf(known);
  }

  @ParameterizedTest
  @ValueSource(strings = {"operator", "agent", "aggregator", "cli"})
  void noImageRunsAsRoot(String image) throws IOException {
    assertThat(found("(?m)^USER .*", text("infra/docker/" + image + ".Dockerfile")))
        .containsExactly("USER 10001:10001");
  }

  private static List<String> found(String pattern, String text) {
    return Pattern.compile(pattern)
        .matcher(text)
        .results()
        .map(MatchResult::group)
        .distinct()
        .toList();
  }

  private static String constant(JsonNode camelCase) {
    return camelCase.asText().replaceAll("(?<=[a-z])(?=[A-Z])", "_").toUpperCase(Locale.ROOT);
  }

  private static List<JsonNode> documents(String file) throws IOException {
    List<JsonNode> documents = new ArrayList<>();
    new Yaml()
        .loadAll(text("infra/kubernetes/kafka/" + file))
        .forEach(document -> documents.add(new ObjectMapper().valueToTree(document)));
    return documents;
  }

  private static String text(String path) throws IOException {
    StringBuilder text = new StringBuilder();
    try (Stream<Path> files = Files.walk(ROOT.resolve(path))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        text.append(Files.readString(file));
      }
    }
    return text.toString();
  }

  /** The name in the environment of each setting that some interface maps. */
  private static List<String> mappedSettings(String code) {
    List<String> names = new ArrayList<>();
    Pattern.compile("(?s)@ConfigMapping\\(prefix = \"hushgrid\\.?(\\w*)\"\\)(.*?)\\n}")
        .matcher(code)
        .results()
        .forEach(
            mapping ->
                found("(?<=@WithName\\(\")[^\"]+|(?<=> )\\w+(?=\\(\\);)", mapping.group(2))
                    .forEach(
                        name ->
                            names.add(
                                constant(new TextNode(mapping.group(1) + "_" + name))
                                    .replaceAll("[.-]", "_")
                                    .replaceFirst("^_", ""))));
    return names;
  }
}
