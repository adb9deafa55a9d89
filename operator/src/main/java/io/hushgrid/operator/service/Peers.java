package io.hushgrid.operator.service;

import io.hushgrid.series.Wording;
import io.hushgrid.service.Settings;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The other services whose readiness the dashboard shows. Only the status of their answer is used.
 */
final class Peers {
  private static final Duration ANSWER_WITHIN = Duration.ofSeconds(4);

  private final Map<String, URI> addresses = new LinkedHashMap<>();
  private final HttpClient http =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .connectTimeout(ANSWER_WITHIN)
          .build();

  /** Reads pairs of {@code NAME=URL}, with commas between. */
  Peers(String setting) {
    for (String pair : setting.split(",", -1)) {
      Matcher parts =
          Pattern.compile("([^=]+)=(https?://[\\w.:\\[\\]-]+(/[\\w./-]*)?)").matcher(pair.strip());
      if (parts.matches()) {
        addresses.put(
            parts.group(1), URI.create(parts.group(2).replaceAll("/$", "") + "/q/health/ready"));
      } else if (!pair.isBlank()) {
        throw Settings.refusal(
            "operator.peers",
            "lists NAME=URL, such as aggregator=http://aggregator:8082, not "
                + Wording.quote(pair));
      }
    }
  }

  /** Each one's state, in a few words. */
  Map<String, String> states() {
    Map<String, CompletableFuture<String>> asked = new LinkedHashMap<>();
    addresses.forEach((name, address) -> asked.put(name, stateOf(address)));
    Map<String, String> states = new LinkedHashMap<>();
    asked.forEach((name, state) -> states.put(name, state.join()));
    return states;
  }

  private CompletableFuture<String> stateOf(URI address) {
    HttpRequest request = HttpRequest.newBuilder(address).timeout(ANSWER_WITHIN).build();
    return http.sendAsync(request, HttpResponse.BodyHandlers.discarding())
        .orTimeout(ANSWER_WITHIN.toSeconds(), TimeUnit.SECONDS)
        .thenApply(answer -> answer.statusCode() == 200 ? SystemResource.READY : "not ready")
        .exceptionally(failure -> "no answer");
  }
}
