package io.hushgrid.service.problem;

import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.Response;

/**
 * An RFC 9457 problem document.
 *
 * @param type Always {@code about:blank}: the status says what kind of problem it is.
 * @param title The status in words.
 * @param status The HTTP status.
 * @param detail What went wrong, and how to mend it.
 */
public record Problem(String type, String title, int status, String detail) {
  /** Its media type. */
  public static final String MEDIA_TYPE = "application/problem+json";

  /** The problem for a status. */
  public static Problem of(int status, String detail) {
    Response.Status known = Response.Status.fromStatusCode(status);
    return new Problem(
        "about:blank", known == null ? "Request refused" : known.getReasonPhrase(), status, detail);
  }

  /** An answer that holds it, to which headers can be added. */
  public Response.ResponseBuilder response() {
    return Response.status(status).type(MEDIA_TYPE).entity(this);
  }

  /** For an endpoint to throw. */
  public WebApplicationException exception() {
    return new WebApplicationException(detail, response().build());
  }
}
