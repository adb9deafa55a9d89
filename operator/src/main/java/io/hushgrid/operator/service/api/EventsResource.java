package io.hushgrid.operator.service.api;

import io.hushgrid.operator.service.queue.Journal;
import io.hushgrid.operator.service.queue.RunQueue;
import io.hushgrid.operator.service.queue.RunView;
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
    if (ProgressFeed.END.equals(last)) {
      // This status tells a browser to stop reconnecting.
      throw new WebApplicationException(204);
    }
    if (last != null && !last.matches("[0-9]{1,9}")) {
      throw new BadInputException("Last-Event-ID: give the id of an event of this stream");
    }
    ProgressFeed feed = new ProgressFeed(last == null ? 0 : Integer.parseInt(last), json::whole);
    Multi<OutboundSseEvent> events =
        Multi.createFrom()
            .ticks()
            .every(TICK)
            .onOverflow()
            .drop()
            .map(tick -> tick(sse, tick, feed.news(tick == 0 ? first : runQueue.view(id))))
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

  /** What one tick sends. An empty entry ends the stream. */
  private static List<Optional<OutboundSseEvent>> tick(
      Sse sse, long tick, List<ProgressFeed.Event> news) {
    List<Optional<OutboundSseEvent>> batch = new ArrayList<>();
    if (tick > 0 && tick % TICKS_BETWEEN_COMMENTS == 0) {
      batch.add(Optional.of(sse.newEventBuilder().comment("waiting").build()));
    }
    for (ProgressFeed.Event event : news) {
      batch.add(
          Optional.of(
              sse.newEventBuilder()
                  .name(event.name())
                  .id(event.id())
                  .data(event.data().toString())
                  .build()));
      if (event.name().equals(ProgressFeed.END)) {
        batch.add(Optional.empty());
      }
    }
    return batch;
  }
}
