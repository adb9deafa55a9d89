package io.hushgrid.schemas.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hushgrid.schemas.KnownSchema;
import io.hushgrid.schemas.MalformedException;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.Topic;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.time.Duration;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RegistryIdsTest {
  private static final String NEWER = "{\"type\":\"record\",\"name\":\"Newer\",\"fields\":[]}";

  @TempDir Path data;
  private final AtomicLong nanos = new AtomicLong();
  private MockRegistry registry;

  @BeforeEach
  void start() throws IOException {
    registry = new MockRegistry(null);
  }

  @AfterEach
  void stop() {
    registry.close();
  }

  private RegistryIds connect(String url, Map<String, String> properties) {
    return new RegistryIds(
        RegistrySettings.of(Optional.of(url), properties).orElseThrow(),
        "grid.",
        Optional.of(data.resolve("ids.json")),
        nanos::get);
  }

  private RegistryIds connect() {
    return connect(registry.url(), Map.of());
  }

  @Test
  void registersOnceAndThenNeedsNoRegistryEvenAfterARestart() throws IOException {
    int id = connect().idOf(Topic.SHARES, Topic.SHARES.codec().schema());
    assertThat(id).isGreaterThanOrEqualTo(100);
    assertThat(registry.compatibility).containsEntry("grid.shares-value", "BACKWARD_TRANSITIVE");

    Files.writeString(data.resolve("ids.json"), "{ damaged");
    registry.requests.clear();
    connect();
    assertThat(registry.requests)
        .isNotEmpty()
        .allMatch(request -> request.matches("POST /subjects/[^/]+"));

    registry.close();
    RegistryIds restarted = connect();
    assertThat(restarted.idOf(Topic.SHARES, Topic.SHARES.codec().schema())).isEqualTo(id);
    assertThat(restarted.schemaOf(id)).isEqualTo(Topic.SHARES.codec().schema());
  }

  @ParameterizedTest
  @ValueSource(strings = {"FULL_TRANSITIVE", "FULL", "FORWARD", "FORWARD_TRANSITIVE"})
  void neverLowersACompatibilityLevel(String level) {
    registry.globalLevel = level;
    registry.compatibility.putAll(Map.of("grid.plans-value", level, "grid.sums-value", "NONE"));
    connect();
    assertThat(registry.compatibility)
        .isEqualTo(Map.of("grid.plans-value", level, "grid.sums-value", "BACKWARD_TRANSITIVE"));
  }

  @Test
  void apicuriosNoneDoesNotHideAStricterGlobalLevel() {
    registry.likeApicurio = true;
    registry.globalLevel = "FULL";
    connect();
    assertThat(registry.compatibility).isEmpty();
  }

  @Test
  void apicurioWithNoRuleGetsOurLevel() {
    registry.likeApicurio = true;
    registry.globalLevel = "NONE";
    connect();
    assertThat(registry.compatibility).containsEntry("grid.rounds-value", "BACKWARD_TRANSITIVE");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "PUT /config/.*",
        "GET /config|PUT /config/.*",
        "GET /config.*",
        "(GET|PUT) .*|POST /subjects/[^/]*"
      })
  void aLoginThatMayWriteSchemasRegistersThemAndLeavesTheLevel(String forbidden) {
    registry.forbidden = forbidden;
    RegistryIds ids = connect();
    KnownSchema second = Topic.ROUNDS.codec().schema();
    assertThat(ids.schemaOf(ids.idOf(Topic.ROUNDS, second))).isEqualTo(second);
    assertThat(registry.compatibility).isEmpty();
  }

  @Test
  void aLoginForOurSubjectsAloneSetsTheirLevel() {
    registry.forbidden = "GET /config";
    connect();
    assertThat(registry.compatibility).containsEntry("grid.rounds-value", "BACKWARD_TRANSITIVE");
  }

  @Test
  void aLoginThatMayOnlyReadIsToldThatItCannotRegister() {
    registry.forbidden = "PUT .*|POST .*/versions";
    assertThatThrownBy(this::connect).hasMessageMatching(".*answered 403 to POST .*/versions.*");
  }

  @Test
  void aRegistryThatRefusesVersionTwoStopsOnlyVersionTwo() {
    registry.incompatible = "GroupOpened";
    RegistryIds ids = connect();
    KnownSchema second = Topic.ROUNDS.codec().schema();
    assertThat(ids.idOf(Topic.ROUNDS, Topic.ROUNDS.schemaUnder(Protocol.V1).orElseThrow()))
        .isEqualTo(100);
    assertThatThrownBy(() -> ids.idOf(Topic.ROUNDS, second)).hasMessageContaining("answered 409");

    registry.incompatible = "nothing at all";
    assertThat(ids.schemaOf(ids.idOf(Topic.ROUNDS, second))).isEqualTo(second);
  }

  @Test
  void doesNotUseAnotherRegistrysIds() throws IOException {
    connect();
    try (MockRegistry other = new MockRegistry(null)) {
      other.failWith = 503;
      assertThatThrownBy(() -> connect(other.url(), Map.of()))
          .isInstanceOf(RegistryException.class)
          .hasMessageContaining("answered 503");
    }
  }

  @Test
  void aFloodOfUnknownIdsCostsOneInquiryAndHidesNoNewSchema() {
    RegistryIds ids = connect();
    int newer = registry.register("grid.shares-value", NEWER);
    assertThatThrownBy(() -> ids.schemaOf(999)).isInstanceOf(MalformedException.class);
    registry.requests.clear();
    IntStream.range(1000, 2000)
        .forEach(
            id ->
                assertThatThrownBy(() -> ids.schemaOf(id)).isInstanceOf(MalformedException.class));
    assertThat(ids.schemaOf(newer).schema().getName()).isEqualTo("Newer");
    assertThat(registry.requests).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {200, 401, 403, 404, 429, 500})
  void anOutageIsNeverTakenForAMalformedRecord(int status) {
    RegistryIds ids = connect();
    int newer = registry.register("elsewhere", NEWER);
    registry.failWith = status;
    registry.requests.clear();
    for (int attempt = 0; attempt < 3; attempt++) {
      assertThatThrownBy(() -> ids.schemaOf(newer)).isInstanceOf(RegistryException.class);
    }
    // A forbidden id takes a second request, to tell it from a forbidden login.
    assertThat(registry.requests).hasSize(status == 403 ? 2 : 1);
    registry.failWith = 0;
    nanos.addAndGet(RegistryIds.QUIET.toNanos());
    assertThat(ids.schemaOf(newer).schema().getName()).isEqualTo("Newer");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "syntax = \"proto3\";",
        "\"Undefined\"",
        "{\"type\":\"record\",\"name\":\"L\",\"fields\":[{\"name\":\"next\",\"type\":[\"null\",\"L\"]}]}"
      })
  void refusesASchemaThatIsNotAvroOrIsRecursive(String schema) {
    RegistryIds ids = connect();
    int id = registry.register("elsewhere", schema);
    assertThatThrownBy(() -> ids.schemaOf(id)).isInstanceOf(MalformedException.class);
  }

  @Test
  void anUnknownIdThatIsForbiddenIsSetAside() {
    registry.unknownIdStatus = 403;
    assertThatThrownBy(() -> connect().schemaOf(999)).isInstanceOf(MalformedException.class);
  }

  @Test
  void anOauthTokenIsRenewedInTimeOrWhenRefusedAndItsIssuerMayBeDown() {
    RegistryIds ids =
        connect(
            registry.url(),
            Map.of(
                "bearer.auth.issuer.endpoint.url",
                registry.url() + "/token",
                "bearer.auth.client.id",
                "Aladdin",
                "bearer.auth.client.secret",
                "sesame",
                "bearer.auth.scope",
                "a b"));
    assertThat(registry.tokenRequests)
        .containsExactly("Basic QWxhZGRpbjpzZXNhbWU= grant_type=client_credentials&scope=a+b");

    nanos.addAndGet(Duration.ofSeconds(81).toNanos());
    registry.issuerIsDown = true;
    int newer = registry.register("elsewhere", NEWER);
    assertThatThrownBy(() -> ids.schemaOf(newer))
        .isInstanceOf(RegistryException.class)
        .hasMessageContaining("issuer answered 503")
        .hasMessageNotContaining("sesame");

    nanos.addAndGet(RegistryIds.QUIET.toNanos());
    registry.issuerIsDown = false;
    assertThat(ids.schemaOf(newer).schema().getName()).isEqualTo("Newer");

    registry.authorization = "revoked";
    assertThat(ids.schemaOf(registry.register("another", NEWER)).schema().getName())
        .isEqualTo("Newer");
    assertThat(registry.tokenRequests).hasSize(4);
  }

  @Test
  void logsInAndNeverShowsThePassword() throws IOException {
    // The example of RFC 7617.
    registry.authorization = "Basic QWxhZGRpbjpvcGVuIHNlc2FtZQ==";
    assertThatThrownBy(() -> connect(registry.url().replace("//", "//Aladdin:barley@"), Map.of()))
        .hasMessageContaining("answered 401")
        .hasMessageNotContaining("barley");
    connect(registry.url(), Map.of("basic.auth.user.info", "Aladdin:open sesame"));
    Files.delete(data.resolve("ids.json"));
    registry.authorization = "Bearer abc";
    assertThat(connect(registry.url(), Map.of("bearer.auth.token", "abc")).schemaOf(100))
        .isEqualTo(Topic.ROUNDS.schemaUnder(Protocol.V1).orElseThrow());
  }

  @ParameterizedTest
  @ValueSource(strings = {"registry:8081", "file:///ids", "http://a b", "http://a,http://b"})
  void refusesAUrlThatIsNotOneAddress(String url) {
    assertThatThrownBy(() -> RegistrySettings.of(Optional.of(url), Map.of()))
        .hasMessageContaining("must be one address");
  }

  @Test
  void trustsAPrivateCertificateAndShowsItsOwnOnlyWhenToldTo() throws Exception {
    Path store = data.resolve("server.p12");
    Process keytool =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
                "-genkeypair",
                "-alias",
                "server",
                "-keyalg",
                "EC",
                "-dname",
                "CN=localhost",
                "-ext",
                "san=dns:localhost",
                "-keystore",
                store.toString(),
                "-storepass",
                "changeit")
            .redirectErrorStream(true)
            .start();
    assertThat(keytool.waitFor()).isZero();
    KeyStore keys = KeyStore.getInstance(store.toFile(), "changeit".toCharArray());
    KeyManagerFactory identity =
        KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    identity.init(keys, "changeit".toCharArray());
    SSLContext tls = SSLContext.getInstance("TLS");
    TrustManagerFactory clients =
        TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
    clients.init(keys);
    tls.init(identity.getKeyManagers(), clients.getTrustManagers(), null);
    Path pem =
        Files.writeString(
            data.resolve("ca.pem"),
            "-----BEGIN CERTIFICATE-----\n"
                + Base64.getMimeEncoder().encodeToString(keys.getCertificate("server").getEncoded())
                + "\n-----END CERTIFICATE-----\n");

    try (MockRegistry secure = new MockRegistry(tls)) {
      assertThatThrownBy(() -> connect(secure.url(), Map.of()))
          .hasMessageContaining("SSLHandshakeException");
      secure.needsCertificate = true;
      Map<String, String> settings =
          new HashMap<>(
              Map.of(
                  "schema.registry.ssl.truststore.location",
                  pem.toString(),
                  "schema.registry.ssl.truststore.type",
                  "PEM"));
      assertThatThrownBy(() -> connect(secure.url(), settings))
          .isInstanceOf(RegistryException.class);

      settings.put("schema.registry.ssl.keystore.location", store.toString());
      settings.put("schema.registry.ssl.keystore.password", "changeit");
      connect(secure.url(), settings);
      assertThat(secure.compatibility).containsKey("grid.rounds-value");
    }
  }

  @Test
  void aTopicOutsideTheCatalogueGetsIdsThatAnotherPartyResolvesOnlyWhileTheRegistryAnswers() {
    RegistrySettings settings =
        RegistrySettings.of(Optional.of(registry.url()), Map.of()).orElseThrow();
    KnownSchema schema = Topic.TELEMETRY.codec().schema();
    int id = new SubjectIds(settings).register("own.events", schema);
    assertThat(registry.compatibility).containsKey("own.events-value");

    SubjectIds reader = new SubjectIds(settings);
    assertThat(reader.schemaOf(id)).contains(schema);
    assertThat(reader.schemaOf(id + 1)).isEmpty();
    registry.failWith = 500;
    assertThatThrownBy(() -> reader.schemaOf(id + 1)).isInstanceOf(RegistryException.class);
  }
}
