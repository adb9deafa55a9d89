package io.hushgrid.operator.service.api;

import io.hushgrid.operator.service.queue.Journal;
import io.hushgrid.operator.service.queue.QueueRefusal;
import io.hushgrid.operator.service.queue.SupersededException;
import io.hushgrid.service.problem.Problem;
import jakarta.ws.rs.core.Response;
import org.jboss.resteasy.reactive.server.ServerExceptionMapper;

/** Answers the queue's refusals and outages with problem documents. */
public class QueueProblems {
  private static final int RETRY_AFTER_SECONDS = 10;

  /** A request that breaks one of the queue's rules. */
  @ServerExceptionMapper
  public Response refused(QueueRefusal refusal) {
    int status =
        switch (refusal.kind()) {
          case UNKNOWN_RUN -> 404;
          case ALREADY_ENDED, NOT_STARTED -> 409;
          case RECORDS_EXPIRED -> 410;
          case KEY_REUSED -> 422;
          case QUEUE_FULL -> 429;
        };
    Response.ResponseBuilder response =
        Problem.of(status, String.valueOf(refusal.getMessage())).response();
    return (status == 429 ? response.header("Retry-After", RETRY_AFTER_SECONDS) : response).build();
  }

  /** A client's own message may name brokers, so the caller gets a plain one. */
  @ServerExceptionMapper
  public Response outage(Journal.Outage outage) {
    String detail =
        outage instanceof SupersededException || outage instanceof Journal.Fenced
            ? "This instance has been fenced off; another may have taken over."
            : "The operator is starting, or cannot reach Kafka. Repeat the request with the same Idempotency-Key.";
    return Problem.of(503, detail).response().header("Retry-After", RETRY_AFTER_SECONDS).build();
  }
}
