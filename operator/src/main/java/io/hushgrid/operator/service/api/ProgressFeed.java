package io.hushgrid.operator.service.api;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.hushgrid.operator.service.queue.RunStage;
import io.hushgrid.operator.service.queue.RunView;
import io.hushgrid.result.RunResult;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Turns successive views of a run into the events that one listener has not had yet. An event's id
 * is its round, so it holds across restarts.
 */
final class ProgressFeed {
  static final String END = "end";

  /**
   * One event. One without an id restates the present, and is sent again to a listener who resumes.
   */
  record Event(String name, @Nullable String id, ObjectNode data) {}

  private final Function<RunView, ObjectNode> whole;
  private int round;
  private @Nullable ObjectNode standing;

  ProgressFeed(int afterRound, Function<RunView, ObjectNode> whole) {
    this.round = afterRound;
    this.whole = whole;
  }

  List<Event> news(RunView run) {
    List<Event> events = new ArrayList<>();
    ObjectNode now = RunJson.enrolment(run);
    if (run.phase() != RunStage.ENDED && !now.equals(standing)) {
      standing = now;
      events.add(new Event(run.phase() == RunStage.QUEUED ? "queued" : "enrolment", null, now));
    }
    for (RunResult.Bounds bounds : run.result().history()) {
      if (bounds.round() > round) {
        round = bounds.round();
        events.add(new Event("round", String.valueOf(round), RunJson.round(bounds)));
      }
    }
    if (run.phase() == RunStage.ENDED) {
      events.add(new Event(END, END, whole.apply(run)));
    }
    return events;
  }
}
