package io.hushgrid.service.access;

import io.hushgrid.series.BadInputException;
import io.hushgrid.service.Settings;
import io.hushgrid.service.problem.Problem;
import io.quarkus.runtime.Startup;
import io.quarkus.security.identity.SecurityIdentity;
import io.quarkus.vertx.http.runtime.filters.Filters;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.json.Json;
import io.vertx.core.net.HostAndPort;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jspecify.annotations.Nullable;

/** How this service knows its callers. It refuses to start if nothing says how. */
@Singleton
@Startup(0)
public class Access {
  private static final int BEFORE_ALL_ROUTES = 10_000;
  private static final SecurityIdentity LOCAL_USER =
      Roles.identity(() -> "local", Set.of(Roles.RUN), null);

  private final boolean local;
  private final StaticTokens tokens;

  Access(AccessSettings settings, @ConfigProperty(name = "quarkus.http.host") String address) {
    local = settings.local().orElse(false);
    tokens = new StaticTokens(settings);
    boolean oidc = settings.issuer().isPresent();
    if (local && (oidc || !tokens.isEmpty())) {
      throw Settings.refusal("access.local", "needs no login, so it cannot go with tokens or OIDC");
    }
    if (local && !LocalOnly.isLoopback(address)) {
      throw Settings.refusal("access.local", "works on loopback only, not on " + address);
    }
    if (oidc && settings.audience().isEmpty()) {
      throw Settings.refusal(
          "access.oidc.audience", "is not set, so a token for any other service would pass");
    }
    if (!local && !oidc && tokens.isEmpty() && !settings.noApi().orElse(false)) {
      throw new BadInputException(
          "no access is configured: set hushgrid.access.oidc.issuer, hushgrid.access.tokens-file or"
              + " hushgrid.access.run-token; or hushgrid.access.local=true to serve this machine"
              + " alone, with no login");
    }
  }

  /** The caller, if local mode or a static token says who it is. */
  Optional<SecurityIdentity> callerWith(@Nullable String authorization) {
    if (local) {
      return Optional.of(LOCAL_USER);
    }
    String scheme = "Bearer ";
    return authorization != null && authorization.regionMatches(true, 0, scheme, 0, scheme.length())
        ? tokens.find(authorization.substring(scheme.length()).strip())
        : Optional.empty();
  }

  void guard(@Observes Filters filters) {
    if (local) {
      filters.register(Access::refuseOtherSites, BEFORE_ALL_ROUTES);
    }
  }

  private static void refuseOtherSites(RoutingContext context) {
    HttpServerRequest request = context.request();
    HostAndPort authority = request.authority();
    String host =
        authority == null
            ? ""
            : authority.host() + (authority.port() < 0 ? "" : ":" + authority.port());
    LocalOnly.objection(
            request.method().name(),
            host,
            name -> Objects.requireNonNullElse(request.getHeader(name), ""))
        .ifPresentOrElse(
            why ->
                context
                    .response()
                    .setStatusCode(403)
                    .putHeader("Content-Type", Problem.MEDIA_TYPE)
                    .end(Json.encode(Problem.of(403, why))),
            context::next);
  }
}
