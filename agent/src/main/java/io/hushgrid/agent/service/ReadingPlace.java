package io.hushgrid.agent.service;

import io.hushgrid.agent.host.BlobFormat;
import io.hushgrid.agent.host.Vault;
import io.hushgrid.schemas.Bytes;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * Where a restart takes up the rounds topic: at the oldest run that the agents have not finished
 * with, or else at the latest. It is a timestamp, which stays true if the topic is made anew.
 */
final class ReadingPlace {
  private static final String NAME = "reading-place";
  private static final BlobFormat<Place> FORMAT = new BlobFormat<>(Place.class, NAME, 1);

  record Place(Bytes operator, Instant since) {}

  private final Vault vault;
  private final Bytes operator;
  private final Map<String, Instant> announced = new HashMap<>();
  private String latest = "";
  private Optional<Instant> stored;

  ReadingPlace(Vault vault, Bytes operator) {
    this.vault = vault;
    this.operator = operator;
    stored =
        FORMAT.read(vault, NAME).filter(place -> place.operator.equals(operator)).map(Place::since);
  }

  Optional<Instant> since() {
    return stored;
  }

  void announced(String runId, Instant timestamp) {
    announced.putIfAbsent(runId, timestamp);
    latest = runId;
  }

  /** Moves on, once the agents have acted on all that they have read. */
  void advance(Predicate<String> isFollowed, Instant now) {
    announced.keySet().removeIf(runId -> !runId.equals(latest) && !isFollowed.test(runId));
    // A timestamp from a clock that runs ahead must not hide the records that follow.
    Optional<Instant> oldest =
        announced.values().stream()
            .min(Comparator.naturalOrder())
            .filter(time -> !time.isAfter(now));
    if (oldest.isPresent() && !oldest.equals(stored)) {
      FORMAT.write(vault, NAME, new Place(operator, oldest.get()));
      stored = oldest;
    }
  }
}
