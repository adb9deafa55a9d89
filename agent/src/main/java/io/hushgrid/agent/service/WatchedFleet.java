package io.hushgrid.agent.service;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.fleet.FleetFile;
import io.hushgrid.agent.fleet.FleetOptions;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * A fleet file, read once for each horizon and again when it changes. A copy of the last one that
 * could be read stands in while it cannot.
 */
final class WatchedFleet {
  private static final int KEPT_READINGS = 2;

  private static final Logger LOG = Logger.getLogger(WatchedFleet.class);

  private final Path file;
  private final Path lastGood;
  private Optional<FileStamp> kept = Optional.empty();
  private volatile Optional<String> problem = Optional.empty();
  private final Map<Edition, Reading> readings = new LinkedHashMap<>();

  private record Edition(Horizon horizon, Optional<FileStamp> stamp) {}

  private record Reading(
      Map<String, Household> households,
      Map<String, BadInputException> refused,
      @Nullable String problem) {}

  /** The file is unusable. Its message may quote any agent's entry, so it is not for one alone. */
  static final class UnusableException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    UnusableException(String problem) {
      super(problem);
    }
  }

  /** Keeps its copy in a folder that only this service may read. */
  WatchedFleet(Path file, Path folder) {
    this.file = file;
    lastGood = folder.resolve("last-good-fleet");
  }

  Optional<String> problem() {
    return problem;
  }

  synchronized void prepare(Horizon horizon) {
    readingFor(horizon);
  }

  private Reading readingFor(Horizon horizon) {
    Edition edition = new Edition(horizon, FileStamp.of(file));
    Reading reading = Objects.requireNonNullElseGet(readings.remove(edition), () -> read(horizon));
    readings.put(edition, reading);
    if (readings.size() > KEPT_READINGS) {
      readings.remove(readings.keySet().iterator().next());
    }
    return reading;
  }

  /** An agent's devices; none if the file does not list it. */
  synchronized List<Device> devicesOf(String agentId, Horizon horizon) {
    Reading reading = readingFor(horizon);
    if (reading.problem() != null) {
      throw new UnusableException(reading.problem());
    }
    BadInputException own = reading.refused().get(agentId);
    if (own != null) {
      throw own;
    }
    Household household = reading.households().get(agentId);
    return household == null ? List.of() : household.devices();
  }

  /** Forgets what was read, since a file of series that the fleet names may have changed. */
  synchronized void forget() {
    readings.clear();
  }

  private Reading read(Horizon horizon) {
    Optional<FileStamp> before = FileStamp.of(file);
    Reading reading = read(file, horizon);
    if (reading.problem() != null && problem.isEmpty()) {
      LOG.error(
          "The fleet file cannot be read, so the last good one stays in force; GET /api/agents/ID says why");
    }
    problem = Optional.ofNullable(reading.problem());
    if (problem.isEmpty()) {
      keep(before);
      return reading;
    }
    Reading earlier = Files.exists(lastGood) ? read(lastGood, horizon) : reading;
    return earlier.problem() == null ? earlier : reading;
  }

  /** Copies the file, unless it has changed since it was read. */
  private void keep(Optional<FileStamp> read) {
    if (read.equals(kept)) {
      return;
    }
    try {
      Path draft =
          Files.copy(
              file,
              lastGood.resolveSibling("last-good-fleet.new"),
              StandardCopyOption.REPLACE_EXISTING);
      if (FileStamp.of(file).equals(read)) {
        Files.move(draft, lastGood, StandardCopyOption.ATOMIC_MOVE);
        kept = read;
      }
    } catch (IOException e) {
      LOG.warnf("Cannot keep a copy of the fleet file: %s", e);
    }
  }

  private Reading read(Path content, Horizon horizon) {
    Map<String, BadInputException> refused = new HashMap<>();
    try {
      return new Reading(
          FleetFile.read(file, content, horizon, FleetOptions.NONE, refused::put)
              .households()
              .stream()
              .collect(Collectors.toMap(Household::id, Function.identity())),
          refused,
          null);
    } catch (BadInputException e) {
      return new Reading(Map.of(), Map.of(), e.getMessage());
    }
  }
}
