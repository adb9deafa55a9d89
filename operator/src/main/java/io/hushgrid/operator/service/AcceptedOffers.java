package io.hushgrid.operator.service;

import io.hushgrid.operator.service.queue.CheckedFile;
import io.hushgrid.protocol.kafka.Topics;
import io.hushgrid.schemas.MalformedException;
import io.hushgrid.schemas.StoredFormat;
import io.hushgrid.schemas.UnknownVersionException;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.service.ServiceSettings;
import io.hushgrid.service.Settings;
import io.hushgrid.service.problem.Problem;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The accepted offers, which the operator keeps in its data folder. Any thread may use it. */
@Singleton
public class AcceptedOffers {
  private static final StoredFormat<AllAccepted> FORMAT =
      new StoredFormat<>(AllAccepted.class, "accepted-offers", 1, StoredFormat.Header.FRAME);

  /** A grid file's own commitments must fit beside them. */
  private static final int MOST_OPEN = 20;

  record AllAccepted(List<AcceptedOffer> offers) {}

  private final Optional<CheckedFile<AllAccepted>> file;
  private List<AcceptedOffer> offers;

  AcceptedOffers(ServiceSettings settings) {
    file =
        settings.data().map(folder -> new CheckedFile<>(folder.resolve("accepted-offers"), FORMAT));
    try {
      offers =
          (file.isEmpty() ? Optional.<AllAccepted>empty() : file.get().readOrThrow())
              .map(AllAccepted::offers)
              .orElse(List.of());
    } catch (IOException | MalformedException | UnknownVersionException e) {
      throw Settings.refusal(
          "data",
          "holds a file accepted-offers that cannot be used ("
              + e.getMessage()
              + "); restore it, or delete it and accept the offers again");
    }
  }

  /** Those that hold, and those that have ended and whose deliveries are still kept. */
  public synchronized List<AcceptedOffer> all() {
    return offers;
  }

  /** Stores a step durably, in place of any other of its offer. */
  public synchronized void accept(AcceptedOffer step) {
    Instant now = Instant.now();
    List<AcceptedOffer> others =
        offers.stream()
            .filter(
                known ->
                    !known.id().equals(step.id())
                        && known.window().end().plus(Topics.DELIVERIES_KEPT).isAfter(now))
            .toList();
    if (file.isEmpty()) {
      throw Problem.of(409, "A restart would forget the offer. Set hushgrid.data first.")
          .exception();
    }
    if (!step.window().end().isAfter(now)) {
      throw Problem.of(409, "The offer's window is over.").exception();
    }
    if (others.stream().filter(known -> known.window().end().isAfter(now)).count() >= MOST_OPEN) {
      throw Problem.of(409, MOST_OPEN + " accepted offers are open; withdraw one first.")
          .exception();
    }
    store(Stream.concat(others.stream(), Stream.of(step)).toList());
  }

  /** Withdraws an offer durably, and says whether it had been accepted. */
  public synchronized boolean withdraw(String id) {
    int before = offers.size();
    store(offers.stream().filter(known -> !known.id().equals(id)).toList());
    return offers.size() < before;
  }

  private void store(List<AcceptedOffer> changed) {
    try {
      if (file.isPresent()) {
        file.get().writeDurably(new AllAccepted(changed));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    offers = changed;
  }

  /** A grid that keeps those within its horizon, and no others that an earlier run's grid had. */
  public synchronized Grid addedTo(Grid grid) {
    Grid kept =
        grid.withCommitments(
            grid.commitments().stream()
                .filter(
                    promised ->
                        !(promised.firm()
                            && promised.name().matches("offer [0-9]{1,15}-[0-9a-f]{16}")))
                .toList());
    for (AcceptedOffer offer : offers) {
      kept = offer.addedTo(kept);
    }
    return kept;
  }
}
