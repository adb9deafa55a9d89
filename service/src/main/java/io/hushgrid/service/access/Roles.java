package io.hushgrid.service.access;

import io.quarkus.security.identity.SecurityIdentity;
import io.quarkus.security.runtime.QuarkusSecurityIdentity;
import java.security.Principal;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The names for {@code @RolesAllowed}. Whoever may run may also read. A caller who is tied to one
 * agent holds the {@code OWN} roles alone, and so reaches no endpoint that does not expect one.
 */
public final class Roles {
  /** May read anything that the service shows. */
  public static final String READ = "read";

  /** May start and cancel runs, or change devices. */
  public static final String RUN = "run";

  /** May read, perhaps for one agent alone: the endpoint must ask {@link #mayActFor}. */
  public static final String READ_OWN = "read-own";

  /** May change devices, perhaps of one agent alone: the endpoint must ask {@link #mayActFor}. */
  public static final String RUN_OWN = "run-own";

  private static final String AGENT = "hushgrid.agent";

  private Roles() {}

  /** Whether the caller is tied to this agent, or to none. */
  public static boolean mayActFor(SecurityIdentity caller, String agentId) {
    String tiedTo = caller.getAttribute(AGENT);
    return tiedTo == null || tiedTo.equals(agentId);
  }

  static SecurityIdentity identity(Principal who, Set<String> granted, @Nullable String agentId) {
    QuarkusSecurityIdentity.Builder identity = QuarkusSecurityIdentity.builder().setPrincipal(who);
    if (granted.contains(RUN)) {
      identity.addRoles(agentId == null ? Set.of(RUN, RUN_OWN) : Set.of(RUN_OWN));
    }
    if (granted.contains(RUN) || granted.contains(READ)) {
      identity.addRoles(agentId == null ? Set.of(READ, READ_OWN) : Set.of(READ_OWN));
    }
    if (agentId != null) {
      identity.addAttribute(AGENT, agentId);
    }
    return identity.build();
  }
}
