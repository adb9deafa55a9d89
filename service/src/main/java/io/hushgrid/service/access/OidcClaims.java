package io.hushgrid.service.access;

import io.quarkus.security.AuthenticationFailedException;
import io.quarkus.security.identity.AuthenticationRequestContext;
import io.quarkus.security.identity.SecurityIdentity;
import io.quarkus.security.identity.SecurityIdentityAugmentor;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import org.eclipse.microprofile.jwt.JsonWebToken;

/** Gives a verified OIDC token the same roles as a static one, and its tie to an agent. */
@Singleton
class OidcClaims implements SecurityIdentityAugmentor {
  private static final String AGENT_CLAIM = "hushgrid_agent";

  @Override
  public Uni<SecurityIdentity> augment(
      SecurityIdentity caller, AuthenticationRequestContext context) {
    if (caller.isAnonymous()) {
      return Uni.createFrom().item(caller);
    }
    // A tie that cannot be read must not pass for no tie, which would open every agent.
    if (caller.getPrincipal() instanceof JsonWebToken token) {
      Object agent = token.getClaim(AGENT_CLAIM);
      if (agent == null || agent instanceof String) {
        return Uni.createFrom().item(Roles.identity(token, caller.getRoles(), (String) agent));
      }
    }
    return Uni.createFrom().failure(new AuthenticationFailedException());
  }
}
