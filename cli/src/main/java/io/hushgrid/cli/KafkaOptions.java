package io.hushgrid.cli;

import static io.hushgrid.cli.OptionValues.checked;

import io.hushgrid.protocol.kafka.ClientSettings;
import io.hushgrid.protocol.kafka.Topics;
import io.hushgrid.schemas.Catalogue;
import io.hushgrid.schemas.SchemaIds;
import io.hushgrid.schemas.registry.RegistryIds;
import io.hushgrid.schemas.registry.RegistrySettings;
import io.hushgrid.series.BadInputException;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say which Kafka to use, and how. */
final class KafkaOptions {
  private static final String SERVERS = "bootstrap.servers";

  @Option(
      names = "--bootstrap-servers",
      paramLabel = "HOSTS",
      description = "A Kafka cluster, as host:port.")
  @Nullable String bootstrapServers;

  @Option(
      names = "--kafka-config",
      paramLabel = "FILE",
      description = "Properties for every Kafka client, such as TLS and SASL.")
  @Nullable Path config;

  @Option(
      names = "--topic-prefix",
      paramLabel = "TEXT",
      description = "What topic names start with. Default: ${DEFAULT-VALUE}")
  String prefix = Topics.DEFAULT_PREFIX;

  @Option(
      names = "--schema-registry",
      paramLabel = "URL",
      description =
          "A registry with Confluent's API. Its login goes in --kafka-config. Default: built-in schema ids.")
  @Nullable String registry;

  /** The ids of the registry, if the option or the file names one; else the built-in ones. */
  SchemaIds schemaIds() {
    return checked(
            "--schema-registry",
            () -> RegistrySettings.of(Optional.ofNullable(registry), properties()))
        .map(named -> RegistryIds.connect(named, topics().prefix(), Optional.empty()))
        .orElse(Catalogue.IDS);
  }

  Topics topics() {
    return checked("--topic-prefix", () -> new Topics(prefix));
  }

  /** The properties of the file, with the servers of the option in place of its own. */
  Map<String, String> properties() {
    Map<String, String> given = new HashMap<>();
    if (config != null) {
      Properties properties = new Properties();
      try (Reader reader = Files.newBufferedReader(config)) {
        properties.load(reader);
      } catch (IOException | IllegalArgumentException e) {
        throw new BadInputException(
            "--kafka-config: cannot read " + config + "; name a UTF-8 file of key=value lines", e);
      }
      properties
          .stringPropertyNames()
          .forEach(name -> given.put(name, properties.getProperty(name)));
    }
    if (bootstrapServers != null) {
      given.put(SERVERS, bootstrapServers);
    }
    String servers = given.get(SERVERS);
    if (servers != null
        && !Stream.of(servers.split(",", -1))
            .allMatch(server -> server.strip().matches("\\S+:\\d{1,5}"))) {
      throw new BadInputException(
          "--bootstrap-servers: '"
              + servers
              + "' is not a list of host:port, such as kafka-1:9092,kafka-2:9092");
    }
    return given;
  }

  /** The cluster that the option or the file names, if either does. */
  Optional<ClientSettings> cluster() {
    return Optional.of(properties())
        .filter(given -> given.containsKey(SERVERS))
        .map(ClientSettings::new);
  }

  /** The file's settings, for a broker of this process. */
  ClientSettings pointedAt(String servers) {
    Map<String, String> all = properties();
    all.put(SERVERS, servers);
    return new ClientSettings(all);
  }
}
