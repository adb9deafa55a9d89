package io.hushgrid.schemas.registry;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;

/**
 * Where a registry is and how to log in. The properties have the names that Confluent's clients
 * use, so they can stand in the same file as Kafka's. It may hold a password, so it does not print.
 */
public final class RegistrySettings {
  /** The property that names the registry. */
  public static final String URL = "schema.registry.url";

  private static final String USER_INFO = "basic.auth.user.info";
  private static final String TOKEN = "bearer.auth.token";
  private static final String TRUST_STORE = "schema.registry.ssl.truststore.";

  private static final String KEY_STORE = "schema.registry.ssl.keystore.";
  private static final String ISSUER = "bearer.auth.issuer.endpoint.url";

  /** Confluent Cloud's headers for an OAuth login, by their settings. */
  private static final Map<String, String> HEADERS =
      Map.of(
          "bearer.auth.logical.cluster",
          "target-sr-cluster",
          "bearer.auth.identity.pool.id",
          "Confluent-Identity-Pool-Id");

  private final String url;
  private final Optional<OauthTokens.OauthClient> oauth;
  private final Map<String, String> headers = new HashMap<>();
  private final Optional<String> authorization;
  private final Optional<SSLContext> tls;

  private RegistrySettings(URI given, Map<String, String> properties) {
    url =
        given.getScheme()
            + "://"
            + given.getHost()
            + (given.getPort() < 0 ? "" : ":" + given.getPort())
            + given.getRawPath().replaceAll("/+$", "");
    authorization =
        authorization(
            Optional.ofNullable(given.getUserInfo()).or(() -> value(properties, USER_INFO)),
            value(properties, TOKEN));
    oauth = value(properties, ISSUER).map(endpoint -> oauthClient(endpoint, properties));
    if (oauth.isPresent() && authorization.isPresent()) {
      throw new IllegalArgumentException("set " + ISSUER + " or another login, not both");
    }
    HEADERS.forEach(
        (setting, header) ->
            value(properties, setting).ifPresent(text -> headers.put(header, text)));
    tls = tls(properties);
  }

  /**
   * The settings of the registry at the given URL, or else at {@value #URL}; empty if neither is
   * set.
   *
   * @throws IllegalArgumentException if a setting is unusable
   */
  public static Optional<RegistrySettings> of(
      Optional<String> url, Map<String, String> properties) {
    return url.or(() -> value(properties, URL))
        .map(text -> new RegistrySettings(parse(text), properties));
  }

  /** The registry's address, without any password. */
  public String url() {
    return url;
  }

  Optional<String> authorization() {
    return authorization;
  }

  Optional<OauthTokens.OauthClient> oauth() {
    return oauth;
  }

  Map<String, String> headers() {
    return headers;
  }

  Optional<SSLContext> tls() {
    return tls;
  }

  private static Optional<String> value(Map<String, String> properties, String name) {
    return Optional.ofNullable(properties.get(name))
        .or(() -> Optional.ofNullable(properties.get("schema.registry." + name)))
        .map(String::strip)
        .filter(text -> !text.isEmpty());
  }

  private static URI parse(String text) {
    // The text is not repeated, since it may hold a password.
    String problem =
        "the schema registry's URL must be one address, such as https://registry.example.org:8081";
    try {
      URI uri = new URI(text);
      if (uri.getHost() == null
          || uri.getQuery() != null
          || !Set.of("http", "https").contains(String.valueOf(uri.getScheme()))) {
        throw new IllegalArgumentException(problem);
      }
      return uri;
    } catch (URISyntaxException e) {
      throw new IllegalArgumentException(problem + " (" + e.getReason() + ")");
    }
  }

  private static Optional<String> authorization(Optional<String> userInfo, Optional<String> token) {
    if (userInfo.isPresent() && token.isPresent()) {
      throw new IllegalArgumentException("set " + USER_INFO + " or " + TOKEN + ", not both");
    }
    if (userInfo.filter(pair -> !pair.contains(":")).isPresent()) {
      throw new IllegalArgumentException(USER_INFO + " must be USER:PASSWORD");
    }
    if (token.filter(text -> !text.matches("[!-~]+")).isPresent()) {
      throw new IllegalArgumentException(TOKEN + " holds a character that no token has");
    }
    return userInfo
        .map(
            pair ->
                "Basic "
                    + Base64.getEncoder().encodeToString(pair.getBytes(StandardCharsets.UTF_8)))
        .or(() -> token.map(text -> "Bearer " + text));
  }

  private static OauthTokens.OauthClient oauthClient(
      String endpoint, Map<String, String> properties) {
    if (!endpoint.matches("https?://[^/\\s@]+(/\\S*)?")) {
      throw new IllegalArgumentException(ISSUER + " must be the address of a token endpoint");
    }
    UnaryOperator<String> required =
        name ->
            value(properties, name)
                .orElseThrow(() -> new IllegalArgumentException(ISSUER + " needs " + name));
    return new OauthTokens.OauthClient(
        URI.create(endpoint),
        required.apply("bearer.auth.client.id"),
        required.apply("bearer.auth.client.secret"),
        value(properties, "bearer.auth.scope"));
  }

  private static Optional<SSLContext> tls(Map<String, String> properties) {
    Optional<TrustManager[]> trust =
        value(properties, TRUST_STORE + "location")
            .map(file -> trusting(Path.of(file), properties));
    Optional<KeyManager[]> identity =
        value(properties, KEY_STORE + "location").map(file -> identity(Path.of(file), properties));
    if (trust.isEmpty() && identity.isEmpty()) {
      return Optional.empty();
    }
    try {
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(identity.orElse(null), trust.orElse(null), null);
      return Optional.of(context);
    } catch (GeneralSecurityException e) {
      throw new IllegalArgumentException("cannot set up TLS for the registry: " + e, e);
    }
  }

  private static KeyManager[] identity(Path file, Map<String, String> properties) {
    Optional<String> password = value(properties, KEY_STORE + "password");
    try {
      KeyStore store = KeyStore.getInstance(file.toFile(), password.orElse("").toCharArray());
      KeyManagerFactory keys =
          KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
      keys.init(
          store,
          value(properties, "schema.registry.ssl.key.password")
              .or(() -> password)
              .orElse("")
              .toCharArray());
      return keys.getKeyManagers();
    } catch (IOException | GeneralSecurityException | IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "cannot read the registry's key store " + file + " as PKCS12 or JKS: " + e, e);
    }
  }

  private static TrustManager[] trusting(Path file, Map<String, String> properties) {
    String type = value(properties, TRUST_STORE + "type").orElse("PKCS12");
    try (InputStream in = Files.newInputStream(file)) {
      KeyStore store = KeyStore.getInstance(type.equalsIgnoreCase("PEM") ? "PKCS12" : type);
      if (type.equalsIgnoreCase("PEM")) {
        store.load(null, null);
        for (Certificate certificate :
            CertificateFactory.getInstance("X.509").generateCertificates(in)) {
          store.setCertificateEntry("ca-" + store.size(), certificate);
        }
      } else {
        store.load(
            in, value(properties, TRUST_STORE + "password").map(String::toCharArray).orElse(null));
      }
      if (store.size() == 0) {
        throw new IOException("no certificate can be read; is its password set?");
      }
      TrustManagerFactory trust =
          TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      trust.init(store);
      return trust.getTrustManagers();
    } catch (IOException | GeneralSecurityException e) {
      throw new IllegalArgumentException(
          "cannot read the registry's trust store " + file + " as " + type + ": " + e, e);
    }
  }
}
