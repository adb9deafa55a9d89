package io.hushgrid.system.service;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.math.BigInteger;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.Signature;
import java.security.interfaces.RSAPublicKey;
import java.time.Instant;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * An OIDC provider on loopback: discovery, one key, and tokens with whatever claims a test wants.
 */
final class Issuer implements AutoCloseable {
  private final KeyPair key = KeyPairGenerator.getInstance("RSA").generateKeyPair();
  private final HttpServer server =
      HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);

  Issuer() throws GeneralSecurityException, IOException {
    RSAPublicKey open = (RSAPublicKey) key.getPublic();
    serve(
        "/.well-known/openid-configuration", Map.of("issuer", url(), "jwks_uri", url() + "/keys"));
    serve(
        "/keys",
        Map.of(
            "keys",
            List.of(
                Map.of(
                    "kty",
                    "RSA",
                    "kid",
                    "1",
                    "n",
                    number(open.getModulus()),
                    "e",
                    number(open.getPublicExponent())))));
    server.start();
  }

  String url() {
    return "http://localhost:" + server.getAddress().getPort();
  }

  /** A token that may read at the audience {@code agents}, but for these claims. */
  String token(Map<String, Object> changes) throws GeneralSecurityException, IOException {
    long now = Instant.now().getEpochSecond();
    Map<String, Object> claims =
        new HashMap<>(
            Map.of("iss", url(), "sub", "someone", "aud", "agents", "iat", now, "exp", now + 3600));
    claims.put("groups", List.of("read"));
    claims.putAll(changes);
    String signed =
        encode(ServiceProcess.JSON.writeValueAsBytes(Map.of("alg", "RS256", "kid", "1")))
            + "."
            + encode(ServiceProcess.JSON.writeValueAsBytes(claims));
    Signature signature = Signature.getInstance("SHA256withRSA");
    signature.initSign(key.getPrivate());
    signature.update(signed.getBytes(StandardCharsets.US_ASCII));
    return signed + "." + encode(signature.sign());
  }

  private void serve(String path, Object document) throws IOException {
    byte[] body = ServiceProcess.JSON.writeValueAsBytes(document);
    server.createContext(
        path,
        exchange -> {
          exchange.getResponseHeaders().set("Content-Type", "application/json");
          exchange.sendResponseHeaders(200, body.length);
          exchange.getResponseBody().write(body);
          exchange.close();
        });
  }

  private static String number(BigInteger value) {
    return encode(value.toByteArray());
  }

  private static String encode(byte[] bytes) {
    return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
