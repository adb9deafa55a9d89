package io.hushgrid.schemas.registry;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.LongSupplier;
import org.apache.avro.Schema;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The calls of Confluent's REST API that we need. Each throws {@link RegistryException} if it
 * fails.
 */
final class RegistryApi {
  private static final Logger LOG = LoggerFactory.getLogger(RegistryApi.class);
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String MEDIA_TYPE = "application/vnd.schemaregistry.v1+json";
  private static final Duration TIMEOUT = Duration.ofSeconds(10);

  // No such subject, version, schema or setting. Any other 404 is a proxy's or a wrong path's, and
  // proves nothing.
  private static final Set<Integer> ABSENT = Set.of(40401, 40402, 40403, 40408);

  private static final String LEVEL = "BACKWARD_TRANSITIVE";

  /** The levels that ours implies. Any other promises something that it does not. */
  private static final Set<String> WEAKER_LEVELS = Set.of("NONE", "BACKWARD");

  private final RegistrySettings settings;
  private final HttpClient http;
  private final Optional<OauthTokens> tokens;
  private final AtomicBoolean warnedOfLevels = new AtomicBoolean();

  /** A schema as the registry holds it, which need not be Avro. */
  record Entry(int id, String text) {}

  RegistryApi(RegistrySettings settings, LongSupplier nanoTime) {
    this.settings = settings;
    HttpClient.Builder builder =
        HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .followRedirects(HttpClient.Redirect.NEVER)
            .connectTimeout(TIMEOUT);
    settings.tls().ifPresent(builder::sslContext);
    http = builder.build();
    tokens = settings.oauth().map(client -> new OauthTokens(client, this::exchange, nanoTime));
  }

  /** The id of a schema under a subject, after registering it if it is new there. */
  int idOf(String subject, Schema schema) {
    Map<String, String> body = Map.of("schema", schema.toString());
    // Looking first lets a party with read-only credentials start.
    Optional<JsonNode> found = callIfAllowed("POST", "/subjects/" + subject, body);
    if (found.isPresent()) {
      return id(found.get());
    }
    boolean settled = settleLevel(subject);
    JsonNode made =
        call("POST", "/subjects/" + subject + "/versions", body)
            .orElseThrow(() -> failure("did not register " + subject));
    // Some registries keep no settings for a subject that has no schema yet.
    if (!settled && !settleLevel(subject) && !warnedOfLevels.getAndSet(true)) {
      LOG.warn(
          "The schema registry did not let this login read or set the compatibility of {}. Its"
              + " schemas are registered; have an administrator see that Hushgrid's subjects are {}.",
          subject,
          LEVEL);
    }
    return id(made);
  }

  /**
   * Raises a subject's level if it is known to be weaker than ours, and says whether the level is
   * now in order. Confluent grants the rights to levels apart from those to schemas.
   */
  private boolean settleLevel(String subject) {
    return levelOf(subject)
        .map(
            level ->
                !WEAKER_LEVELS.contains(level)
                    || callIfAllowed("PUT", "/config/" + subject, Map.of("compatibility", LEVEL))
                        .isPresent())
        .orElse(false);
  }

  /** The level in force: the subject's own, or else the registry's. Empty if we may not know. */
  private Optional<String> levelOf(String subject) {
    // With defaultToGlobal, Confluent needs no right to the global level.
    String path = "/config/" + subject + "?defaultToGlobal=true";
    HttpResponse<String> response = send("GET", path, Map.of());
    if (response.statusCode() == 403) {
      return Optional.empty();
    }
    // Apicurio 2 ignores that parameter. It says NONE of a subject that has schemas and no level of
    // its own, and holds that subject to the global level.
    return read("GET", path, response)
        .flatMap(RegistryApi::level)
        .filter(level -> !level.equals("NONE") || versions(subject).isEmpty())
        .or(() -> callIfAllowed("GET", "/config", Map.of()).flatMap(RegistryApi::level));
  }

  private static Optional<String> level(JsonNode config) {
    return Optional.ofNullable(config.path("compatibilityLevel").textValue());
  }

  Optional<Entry> byId(int id) {
    // Redpanda forbids an id that it does not have. If it is the login that is refused, listing our
    // subjects shows that next.
    return callIfAllowed("GET", "/schemas/ids/" + id, Map.of())
        .map(answer -> new Entry(id, text(answer)));
  }

  List<Integer> versions(String subject) {
    List<Integer> versions = new ArrayList<>();
    call("GET", "/subjects/" + subject + "/versions", Map.of())
        .ifPresent(list -> list.forEach(version -> versions.add(version.asInt())));
    return versions;
  }

  Optional<Entry> version(String subject, int version) {
    return call("GET", "/subjects/" + subject + "/versions/" + version, Map.of())
        .map(answer -> new Entry(id(answer), text(answer)));
  }

  private int id(JsonNode answer) {
    if (!answer.path("id").isInt()) {
      throw failure("answered without an id");
    }
    return answer.path("id").intValue();
  }

  private String text(JsonNode answer) {
    if (!answer.path("schema").isTextual()) {
      throw failure("answered without a schema");
    }
    return answer.path("schema").asText();
  }

  /** The answer; empty if the registry itself says that there is no such thing. */
  private Optional<JsonNode> call(String method, String path, Map<String, String> body) {
    return read(method, path, send(method, path, body));
  }

  /** The same, and empty too if this login may not make the call. */
  private Optional<JsonNode> callIfAllowed(String method, String path, Map<String, String> body) {
    HttpResponse<String> response = send(method, path, body);
    return response.statusCode() == 403 ? Optional.empty() : read(method, path, response);
  }

  private Optional<JsonNode> read(String method, String path, HttpResponse<String> response) {
    int status = response.statusCode();
    JsonNode answer;
    try {
      answer = JSON.readTree(response.body());
    } catch (JsonProcessingException e) {
      answer = JSON.missingNode();
    }
    if (status == 200 && answer.isContainerNode()) {
      return Optional.of(answer);
    }
    if (status == 404 && ABSENT.contains(answer.path("error_code").asInt())) {
      return Optional.empty();
    }
    String said = answer.path("message").asText("").replaceAll("\\p{Cntrl}", " ");
    throw failure(
        "answered "
            + status
            + " to "
            + method
            + " "
            + path
            + advice(status)
            + (said.isEmpty() ? "" : " (" + said.substring(0, Math.min(300, said.length())) + ")"));
  }

  private static String advice(int status) {
    return switch (status) {
      case 401, 403 ->
          "; check basic.auth.user.info or the bearer.auth settings, and what they may do";
      case 409 -> "; the subject holds a schema that ours is not compatible with";
      case 200, 404 -> "; is Confluent's API at this URL?";
      default -> "";
    };
  }

  private HttpResponse<String> send(String method, String path, Map<String, String> body) {
    HttpResponse<String> response = sendOnce(method, path, body);
    if (response.statusCode() == 401 && tokens.isPresent()) {
      tokens.get().forget();
      return sendOnce(method, path, body);
    }
    return response;
  }

  private HttpResponse<String> sendOnce(String method, String path, Map<String, String> body) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(settings.url() + path))
            .timeout(TIMEOUT)
            .header("Accept", MEDIA_TYPE + ", application/json");
    if (!body.isEmpty()) {
      request
          .header("Content-Type", MEDIA_TYPE)
          .method(method, HttpRequest.BodyPublishers.ofString(JSON.valueToTree(body).toString()));
    }
    tokens
        .map(OauthTokens::authorization)
        .or(settings::authorization)
        .ifPresent(value -> request.header("Authorization", value));
    settings.headers().forEach(request::header);
    return exchange(request.build());
  }

  private HttpResponse<String> exchange(HttpRequest request) {
    String who =
        request.uri().toString().startsWith(settings.url() + "/")
            ? ""
            : "needs a token, and its issuer ";
    CompletableFuture<HttpResponse<String>> pending =
        http.sendAsync(request, HttpResponse.BodyHandlers.ofString());
    try {
      // The request's own timeout ends with the headers, and a body can hang too.
      return pending.get(TIMEOUT.toSeconds(), TimeUnit.SECONDS);
    } catch (ExecutionException e) {
      throw failure(who + "cannot be reached: " + e.getCause());
    } catch (TimeoutException e) {
      throw failure(who + "did not answer in " + TIMEOUT.toSeconds() + " seconds");
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw failure("was not waited for: interrupted");
    } finally {
      pending.cancel(true);
    }
  }

  private RegistryException failure(String problem) {
    return new RegistryException("the schema registry at " + settings.url() + " " + problem);
  }
}
