package io.hushgrid.service.access;

import io.quarkus.security.identity.IdentityProviderManager;
import io.quarkus.security.identity.SecurityIdentity;
import io.quarkus.vertx.http.runtime.security.ChallengeData;
import io.quarkus.vertx.http.runtime.security.HttpAuthenticationMechanism;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;

/** Tries local mode and the static tokens. Any other token goes on to Quarkus's OIDC check. */
@Singleton
class TokenMechanism implements HttpAuthenticationMechanism {
  private final Access access;

  TokenMechanism(Access access) {
    this.access = access;
  }

  @Override
  public Uni<SecurityIdentity> authenticate(
      RoutingContext context, IdentityProviderManager others) {
    return Uni.createFrom()
        .optional(access.callerWith(context.request().getHeader("Authorization")));
  }

  @Override
  public Uni<ChallengeData> getChallenge(RoutingContext context) {
    return Uni.createFrom().item(new ChallengeData(401, "WWW-Authenticate", "Bearer"));
  }

  @Override
  public int getPriority() {
    return 2 * DEFAULT_PRIORITY;
  }
}
