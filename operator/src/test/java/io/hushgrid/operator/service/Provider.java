package io.hushgrid.operator.service;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * An OIDC provider on loopback, which signs in whoever comes as a reader, if their PKCE verifier is
 * right.
 */
final class Provider implements AutoCloseable {
  private final HttpServer server =
      HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
  private volatile Map<String, String> asked = Map.of();

  Provider() throws IOException {
    server.createContext(
        "/.well-known/openid-configuration",
        exchange ->
            answer(
                exchange,
                Map.of(
                    "issuer",
                    url(),
                    "jwks_uri",
                    url() + "/keys",
                    "authorization_endpoint",
                    url() + "/authorize",
                    "token_endpoint",
                    url() + "/token")));
    server.createContext("/keys", exchange -> answer(exchange, Map.of("keys", List.of())));
    server.createContext(
        "/authorize",
        exchange -> {
          asked = fields(exchange.getRequestURI().getRawQuery());
          exchange
              .getResponseHeaders()
              .set(
                  "Location",
                  asked.get("redirect_uri") + "?code=the-code&state=" + asked.get("state"));
          exchange.sendResponseHeaders(302, -1);
          exchange.close();
        });
    server.createContext(
        "/token",
        exchange -> {
          Map<String, String> form =
              fields(new String(exchange.getRequestBody().readAllBytes(), StandardCharsets.UTF_8));
          boolean right =
              form.get("code").equals("the-code")
                  && form.get("client_id").equals("dashboard")
                  && form.get("redirect_uri").equals(asked.get("redirect_uri"))
                  && challengeOf(form.get("code_verifier")).equals(asked.get("code_challenge"));
          answer(
              exchange,
              right ? Map.of("access_token", TestSite.READER) : Map.of("error", "invalid_grant"));
        });
    server.start();
  }

  String url() {
    return "http://127.0.0.1:" + server.getAddress().getPort();
  }

  private static String challengeOf(String verifier) {
    try {
      return Base64.getUrlEncoder()
          .withoutPadding()
          .encodeToString(
              MessageDigest.getInstance("SHA-256")
                  .digest(verifier.getBytes(StandardCharsets.US_ASCII)));
    } catch (GeneralSecurityException e) {
      throw new AssertionError(e);
    }
  }

  private static Map<String, String> fields(String form) {
    return Stream.of(form.split("&", -1))
        .map(field -> field.split("=", 2))
        .collect(
            Collectors.toMap(
                field -> field[0], field -> URLDecoder.decode(field[1], StandardCharsets.UTF_8)));
  }

  private static void answer(HttpExchange exchange, Object document) throws IOException {
    byte[] body = new ObjectMapper().writeValueAsBytes(document);
    exchange.getResponseHeaders().set("Content-Type", "application/json");
    exchange.sendResponseHeaders(200, body.length);
    exchange.getResponseBody().write(body);
    exchange.close();
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
