package io.hushgrid.operator.service.api;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.hushgrid.operator.service.OperatorSettings;
import io.hushgrid.series.BadInputException;
import io.hushgrid.series.Wording;
import io.hushgrid.service.Settings;
import io.hushgrid.service.access.AccessSettings;
import io.hushgrid.service.problem.Problem;
import io.quarkus.runtime.Startup;
import jakarta.annotation.security.PermitAll;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Base64;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The dashboard's login: OIDC's authorization code flow with PKCE. The page makes and checks the
 * state, and this passes its code on, so that the page talks to no other site and never holds the
 * client's secret. The token that comes back is then checked on each request, like any other.
 */
@Path("/login")
@Produces(MediaType.APPLICATION_JSON)
@PermitAll
@Startup
public class LoginResource {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Duration ANSWER_WITHIN = Duration.ofSeconds(10);

  private final HttpClient http =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .connectTimeout(ANSWER_WITHIN)
          .build();
  private final OperatorSettings settings;
  private final String issuer;
  private volatile @Nullable JsonNode provider;

  /**
   * What the provider sent the page back with.
   *
   * @param code The authorization code.
   * @param verifier The secret whose digest the page sent with its request.
   * @param redirectUri Where the page asked to be sent back to.
   */
  public record Grant(
      @Nullable String code, @Nullable String verifier, @Nullable String redirectUri) {}

  LoginResource(OperatorSettings settings, AccessSettings access) {
    this.settings = settings;
    issuer = access.issuer().orElse("").replaceAll("/$", "");
    if (settings.loginClientId().isPresent() && issuer.isEmpty()) {
      throw Settings.refusal("operator.login-client-id", "needs hushgrid.access.oidc.issuer");
    }
  }

  /** Where to send a user to sign in; nothing if no login is set up. */
  @GET
  public Map<String, String> start() {
    String client = settings.loginClientId().orElse(null);
    if (client == null) {
      return Map.of();
    }
    String scope = settings.loginScope().orElse("openid");
    return Map.of(
        "endpoint", endpoint("authorization_endpoint"), "clientId", client, "scope", scope);
  }

  /** Exchanges a code for an access token. */
  @POST
  @Consumes(MediaType.APPLICATION_JSON)
  public Map<String, String> finish(@Nullable Grant grant) {
    String client =
        settings
            .loginClientId()
            .orElseThrow(() -> Problem.of(404, "No login is set up.").exception());
    if (grant == null
        || grant.code == null
        || grant.verifier == null
        || grant.redirectUri == null) {
      throw new BadInputException("give code, verifier and redirectUri");
    }
    String form =
        "grant_type=authorization_code&client_id=%s&code=%s&code_verifier=%s&redirect_uri=%s"
            .formatted(
                encode(client),
                encode(grant.code),
                encode(grant.verifier),
                encode(grant.redirectUri));
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(endpoint("token_endpoint")))
            .header("Content-Type", MediaType.APPLICATION_FORM_URLENCODED)
            .POST(HttpRequest.BodyPublishers.ofString(form));
    settings
        .loginClientSecret()
        .ifPresent(secret -> request.header("Authorization", basic(client, secret)));
    JsonNode answer = ask(request);
    if (!answer.path("access_token").isTextual()) {
      throw Problem.of(
              400,
              "The identity provider refused the login: "
                  + Wording.quote(answer.path("error").asText("no reason given")))
          .exception();
    }
    return Map.of("token", answer.path("access_token").asText());
  }

  private static String basic(String client, String secret) {
    byte[] pair = (encode(client) + ":" + encode(secret)).getBytes(StandardCharsets.UTF_8);
    return "Basic " + Base64.getEncoder().encodeToString(pair);
  }

  private String endpoint(String name) {
    JsonNode known = provider;
    if (known == null || !known.has(name)) {
      known = ask(HttpRequest.newBuilder(URI.create(issuer + "/.well-known/openid-configuration")));
      provider = known;
    }
    if (!known.path(name).asText().matches("https?://\\S+")) {
      throw Problem.of(502, "The identity provider names no " + name + ".").exception();
    }
    return known.path(name).asText();
  }

  private JsonNode ask(HttpRequest.Builder request) {
    return http.sendAsync(
            request.timeout(ANSWER_WITHIN).build(), HttpResponse.BodyHandlers.ofString())
        .orTimeout(ANSWER_WITHIN.toSeconds(), TimeUnit.SECONDS)
        .handle((answer, failure) -> Optional.ofNullable(answer).flatMap(LoginResource::parse))
        .join()
        .orElseThrow(() -> Problem.of(502, "The identity provider does not answer.").exception());
  }

  private static Optional<JsonNode> parse(HttpResponse<String> answer) {
    try {
      return Optional.of(JSON.readTree(answer.body()));
    } catch (JsonProcessingException e) {
      return Optional.empty();
    }
  }

  private static String encode(String text) {
    return URLEncoder.encode(text, StandardCharsets.UTF_8);
  }
}
