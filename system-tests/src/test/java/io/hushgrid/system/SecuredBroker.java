package io.hushgrid.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.hushgrid.cli.cluster.ClientRole;
import io.hushgrid.local.broker.EmbeddedBroker;
import io.hushgrid.protocol.kafka.ClientSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The embedded broker behind TLS, SASL and ACLs, with a user named after each role. */
final class SecuredBroker implements AutoCloseable {
  private static final String LOGIN =
      "org.apache.kafka.common.security.plain.PlainLoginModule required ";
  private static final String PASSWORD = "only-for-tests";

  private final Path store;
  private final EmbeddedBroker broker;
  private final String servers;

  SecuredBroker(Path folder) throws IOException, InterruptedException {
    store = folder.resolve("broker.p12");
    Process keytool =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
                "-genkeypair",
                "-keyalg",
                "EC",
                "-dname",
                "CN=broker",
                "-ext",
                "san=ip:127.0.0.1",
                "-keystore",
                store.toString(),
                "-storepass",
                PASSWORD)
            .redirectErrorStream(true)
            .start();
    assertThat(keytool.waitFor()).isZero();
    String users =
        Stream.concat(Stream.of("admin"), Stream.of(ClientRole.values()).map(ClientRole::label))
            .map(user -> "user_" + user + "=\"" + PASSWORD + "\"")
            .collect(Collectors.joining(" "));
    broker =
        EmbeddedBroker.temporary(
            Map.of(
                "listener.security.protocol.map",
                    "CLIENT:SASL_SSL,INTERNAL:PLAINTEXT,CONTROLLER:PLAINTEXT",
                "listener.name.client.sasl.enabled.mechanisms", "PLAIN",
                "listener.name.client.plain.sasl.jaas.config", LOGIN + users + ";",
                "ssl.keystore.location", store.toString(),
                "ssl.keystore.password", PASSWORD,
                "authorizer.class.name", "org.apache.kafka.metadata.authorizer.StandardAuthorizer",
                // The broker talks to itself anonymously; the clients' listener lets no one in so.
                "super.users", "User:admin;User:ANONYMOUS"));
    servers = broker.bootstrapServers();
  }

  ClientSettings as(String user) {
    return new ClientSettings(
        Map.of(
            "bootstrap.servers",
            servers,
            "security.protocol",
            "SASL_SSL",
            "sasl.mechanism",
            "PLAIN",
            "sasl.jaas.config",
            LOGIN + "username=\"" + user + "\" password=\"" + PASSWORD + "\";",
            "ssl.truststore.location",
            store.toString(),
            "ssl.truststore.password",
            PASSWORD));
  }

  Path configOf(String user) throws IOException {
    Properties properties = new Properties();
    properties.putAll(as(user).given());
    Path file = store.resolveSibling(user + ".properties");
    try (var out = Files.newBufferedWriter(file)) {
      properties.store(out, null);
    }
    return file;
  }

  @Override
  public void close() throws IOException {
    broker.close();
  }
}
