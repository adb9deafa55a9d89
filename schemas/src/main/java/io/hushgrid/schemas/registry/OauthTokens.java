package io.hushgrid.schemas.registry;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.LongSupplier;

/** Access tokens from OAuth's client credentials grant, each fetched anew before it expires. */
final class OauthTokens {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final long USUAL_LIFE_SECONDS = 300;

  /** Who asks for tokens, and where. */
  record OauthClient(URI endpoint, String id, String secret, Optional<String> scope) {
    @Override
    public String toString() {
      return "OauthClient[" + id + "]";
    }
  }

  private final OauthClient client;
  private final Function<HttpRequest, HttpResponse<String>> http;
  private final LongSupplier nanoTime;
  private String token = "";
  private long renewAt;

  OauthTokens(
      OauthClient client, Function<HttpRequest, HttpResponse<String>> http, LongSupplier nanoTime) {
    this.client = client;
    this.http = http;
    this.nanoTime = nanoTime;
  }

  /** The value of the Authorization header. */
  synchronized String authorization() {
    if (token.isEmpty() || nanoTime.getAsLong() - renewAt >= 0) {
      fetch();
    }
    return "Bearer " + token;
  }

  synchronized void forget() {
    token = "";
  }

  private void fetch() {
    byte[] login =
        (encode(client.id) + ":" + encode(client.secret)).getBytes(StandardCharsets.UTF_8);
    HttpResponse<String> response =
        http.apply(
            HttpRequest.newBuilder(client.endpoint)
                .header("Authorization", "Basic " + Base64.getEncoder().encodeToString(login))
                .header("Content-Type", "application/x-www-form-urlencoded")
                .POST(
                    HttpRequest.BodyPublishers.ofString(
                        "grant_type=client_credentials"
                            + client.scope.map(scope -> "&scope=" + encode(scope)).orElse("")))
                .build());
    JsonNode answer;
    try {
      answer = JSON.readTree(response.body());
    } catch (JsonProcessingException e) {
      answer = JSON.missingNode();
    }
    if (response.statusCode() != 200 || !answer.path("access_token").asText().matches("[!-~]+")) {
      throw new RegistryException(
          "the schema registry needs a token, and its issuer answered "
              + response.statusCode()
              + " with none; check the bearer.auth settings");
    }
    token = answer.path("access_token").asText();
    long seconds = Math.min(86_400, answer.path("expires_in").asLong(USUAL_LIFE_SECONDS));
    renewAt = nanoTime.getAsLong() + TimeUnit.SECONDS.toNanos(seconds) / 5 * 4;
  }

  private static String encode(String text) {
    return URLEncoder.encode(text, StandardCharsets.UTF_8);
  }
}
