package io.hushgrid.service.problem;

import io.hushgrid.series.BadInputException;
import io.quarkus.security.AuthenticationFailedException;
import io.quarkus.security.ForbiddenException;
import io.quarkus.security.UnauthorizedException;
import jakarta.ws.rs.Priorities;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.Response;
import org.jboss.logging.Logger;
import org.jboss.resteasy.reactive.server.ServerExceptionMapper;

/** Answers every failure of an endpoint with a problem document. */
public class ProblemMappers {
  private static final Logger LOG = Logger.getLogger(ProblemMappers.class);

  /** Input that cannot be used. The message is for the caller alone, and is not logged. */
  @ServerExceptionMapper
  public Response badInput(BadInputException refusal) {
    return Problem.of(400, String.valueOf(refusal.getMessage())).response().build();
  }

  /** A caller who is not known. */
  @ServerExceptionMapper(
      value = {UnauthorizedException.class, AuthenticationFailedException.class},
      priority = Priorities.AUTHENTICATION)
  public Response unknownCaller() {
    return Problem.of(401, "Send a valid token as 'Authorization: Bearer TOKEN'.")
        .response()
        .header("WWW-Authenticate", "Bearer")
        .build();
  }

  /** A known caller without the role. */
  @ServerExceptionMapper(value = ForbiddenException.class, priority = Priorities.AUTHORIZATION)
  public Response forbidden() {
    return Problem.of(403, "This token does not allow that.").response().build();
  }

  /** A status that an endpoint or the router chose. */
  @ServerExceptionMapper
  public Response chosen(WebApplicationException refusal) {
    Response chosen = refusal.getResponse();
    return chosen.hasEntity()
        ? chosen
        : Response.fromResponse(chosen)
            .type(Problem.MEDIA_TYPE)
            .entity(Problem.of(chosen.getStatus(), String.valueOf(refusal.getMessage())))
            .build();
  }

  /** Anything else, whose cause the caller is not told. */
  @ServerExceptionMapper
  public Response unexpected(Exception failure) {
    LOG.error("A request failed", failure);
    return Problem.of(500, "The service failed; its log says why.").response().build();
  }
}
