package io.hushgrid.operator.service.api;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.hushgrid.operator.service.queue.Journal;
import io.hushgrid.operator.service.queue.RunQueue;
import io.hushgrid.operator.service.queue.RunStage;
import io.hushgrid.operator.service.queue.RunView;
import io.hushgrid.schemas.message.RoundBounds;
import io.hushgrid.series.BadInputException;
import io.hushgrid.service.access.Roles;
import io.smallrye.common.annotation.Blocking;
import io.smallrye.mutiny.Multi;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.sse.OutboundSseEvent;
import jakarta.ws.rs.sse.Sse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jboss.resteasy.reactive.RestHeader;
import org.jboss.resteasy.reactive.RestMulti;
import org.jspecify.annotations.Nullable;

/**
 * A run's progress as server-sent events. A listener holds no thread, and a slow one holds up
 * nobody else.
 */
@Path("/api/runs/{id}/events")
@RolesAllowed(Roles.READ)
public class EventsResource {
  private static final Duration TICK = Duration.ofMillis(200);

  /** Every 15 seconds, which keeps proxies from closing the stream during a long solve. */
  private static final int TICKS_BETWEEN_COMMENTS = 75;

  private static final String END = "end";

  private final RunQueue runQueue;
  private final RunJson json;

  EventsResource(RunQueue runQueue, RunJson json) {
    this.runQueue = runQueue;
    this.json = json;
  }

  /** The events after the last that the caller has had, up to the run's end. */
  @GET
  @Blocking
  @Produces(MediaType.SERVER_SENT_EVENTS)
  public RestMulti<OutboundSseEvent> events(
      String id, @RestHeader("Last-Event-ID") @Nullable String last, Sse sse) {
    RunView first = runQueue.view(id);
    if (END.equals(last)) {
      // This status tells a browser to stop reconnecting.
      throw new WebApplicationException(204);
    }
    if (last != null && !last.matches("[0-9]{1,9}")) {
      throw new BadInputException("Last-Event-ID: give the id of an event of this stream");
    }
    Feed feed = new Feed(sse, last == null ? 0 : Integer.parseInt(last));
    Multi<OutboundSseEvent> events =
        Multi.createFrom()
            .ticks()
            .every(TICK)
            .onOverflow()
            .drop()
            .map(tick -> feed.news(tick, tick == 0 ? first : runQueue.view(id)))
            .onItem()
            .transformToIterable(batch -> batch)
            .select()
            .first(Optional::isPresent)
            .map(Optional::orElseThrow)
            // The caller resumes, here or at the instance that has taken over.
            .onFailure(Journal.Outage.class)
            .recoverWithCompletion();
    return RestMulti.fromMultiData(events).header("X-Accel-Buffering", "no").build();
  }

  /**
   * Turns successive views of a run into the events that one listener has not had yet. An event's
   * id is its round, so it holds across restarts. One without an id restates the present, and is
   * sent again to a listener who resumes.
   */
  private final class Feed {
    private final Sse sse;
    private int round;
    private @Nullable ObjectNode standing;

    Feed(Sse sse, int afterRound) {
      this.sse = sse;
      round = afterRound;
    }

    /** What one tick sends. An empty entry ends the stream. */
    List<Optional<OutboundSseEvent>> news(long tick, RunView run) {
      List<Optional<OutboundSseEvent>> events = new ArrayList<>();
      if (tick > 0 && tick % TICKS_BETWEEN_COMMENTS == 0) {
        events.add(Optional.of(sse.newEventBuilder().comment("waiting").build()));
      }
      ObjectNode now = RunJson.enrolment(run);
      if (run.phase() != RunStage.ENDED && !now.equals(standing)) {
        standing = now;
        events.add(event(run.phase() == RunStage.QUEUED ? "queued" : "enrolment", null, now));
      }
      for (RoundBounds bounds : run.result().history()) {
        if (bounds.round() > round) {
          round = bounds.round();
          events.add(event("round", String.valueOf(round), RunJson.round(bounds)));
        }
      }
      if (run.phase() == RunStage.ENDED) {
        events.add(event(END, END, json.whole(run)));
        events.add(Optional.empty());
      }
      return events;
    }

    private Optional<OutboundSseEvent> event(String name, @Nullable String id, ObjectNode data) {
      return Optional.of(sse.newEventBuilder().name(name).id(id).data(data.toString()).build());
    }
  }
}
