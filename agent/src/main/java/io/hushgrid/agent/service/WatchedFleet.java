package io.hushgrid.agent.service;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.fleet.Fleet;
import io.hushgrid.agent.fleet.FleetFile;
import io.hushgrid.agent.fleet.FleetIds;
import io.hushgrid.agent.fleet.FleetOptions;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * A fleet file, read once for each horizon and again when it changes. A copy of the last one that
 * could be read stands in while it cannot.
 */
final class WatchedFleet {
  private static final int KEPT_READINGS = 4;

  private static final Logger LOG = Logger.getLogger(WatchedFleet.class);

  private final Path file;
  private final Path lastGood;
  private final Path lastSettled;
  private final Consumer<String> log;
  private Optional<FileStamp> kept = Optional.empty();
  private Optional<FileStamp> settled = Optional.empty();
  private final Map<Horizon, Reading> settledReadings = new HashMap<>();
  private volatile Optional<String> problem = Optional.empty();
  private final Map<Edition, Reading> readings = new LinkedHashMap<>();

  private record Edition(Horizon horizon, Optional<FileStamp> stamp) {}

  private record Reading(
      Map<String, Household> households,
      Map<String, BadInputException> refused,
      Map<String, List<String>> misfits,
      @Nullable String problem)
      implements FleetFile.Troubles {
    Reading(@Nullable String problem) {
      this(new HashMap<>(), new HashMap<>(), new HashMap<>(), problem);
    }

    boolean has(String agentId) {
      return households.containsKey(agentId) || refused.containsKey(agentId);
    }

    @Override
    public void refused(String agentId, BadInputException cause) {
      refused.put(agentId, cause);
    }

    @Override
    public void misfit(String agentId, String warning) {
      misfits.computeIfAbsent(agentId, unused -> new ArrayList<>()).add(warning);
    }
  }

  /** The file is unusable. Its message may quote any agent's entry, so it is not for one alone. */
  static final class UnusableException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    UnusableException(String problem) {
      super(problem);
    }
  }

  /** Keeps its copy in a folder that only this service may read. */
  WatchedFleet(Path file, Path folder, Consumer<String> log) {
    this.log = log;
    this.file = file;
    lastGood = folder.resolve("last-good-fleet");
    lastSettled = folder.resolve("last-settled-fleet");
  }

  Optional<String> problem() {
    return problem;
  }

  synchronized void prepare(Horizon horizon) {
    readingFor(horizon);
  }

  Optional<FileStamp> stamp() {
    return FileStamp.of(file);
  }

  /**
   * Where the file itself puts each agent; empty while it cannot be read, which {@link #problem}
   * then explains.
   */
  synchronized Optional<Map<String, FleetIds.Placing>> placings(Horizon horizon) {
    readingFor(horizon);
    try {
      return problem.isPresent() ? Optional.empty() : Optional.of(FleetIds.placings(file));
    } catch (BadInputException e) {
      LOG.error(
          "The fleet file's agents cannot be listed, so the pools stay as they are; GET /api/agents/ID says why");
      problem = Optional.of(String.valueOf(e.getMessage()));
      return Optional.empty();
    }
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

  /**
   * An agent's devices; none if the file does not list it.
   *
   * @param misfits hears of each of its series that was made to fit the horizon
   */
  synchronized List<Device> devicesOf(String agentId, Horizon horizon, Consumer<String> misfits) {
    return devicesIn(readingFor(horizon), agentId, misfits);
  }

  /**
   * The same for a household of a pool. A file that lacks it may be half written, so until that has
   * settled, the last one that did counts.
   */
  synchronized List<Device> pooledDevicesOf(
      String agentId, Horizon horizon, Consumer<String> misfits) {
    Reading reading = readingFor(horizon);
    if (!reading.has(agentId) && !stamp().equals(settled) && Files.exists(lastSettled)) {
      if (settledReadings.size() > KEPT_READINGS) {
        settledReadings.clear();
      }
      Reading earlier =
          settledReadings.computeIfAbsent(horizon, unused -> read(lastSettled, horizon));
      reading = earlier.has(agentId) ? earlier : reading;
    }
    return devicesIn(reading, agentId, misfits);
  }

  /** Takes the file with this stamp as whole: those that it lacks have gone. */
  synchronized void settle(Optional<FileStamp> stamp) {
    if (!stamp.equals(settled) && copy(stamp, lastSettled)) {
      settled = stamp;
      settledReadings.clear();
    }
  }

  private static List<Device> devicesIn(Reading reading, String agentId, Consumer<String> misfits) {
    if (reading.problem() != null) {
      throw new UnusableException(reading.problem());
    }
    BadInputException own = reading.refused().get(agentId);
    if (own != null) {
      throw own;
    }
    reading.misfits().getOrDefault(agentId, List.of()).forEach(misfits);
    Household household = reading.households().get(agentId);
    return household == null ? List.of() : household.devices();
  }

  /**
   * Forgets what was read for a horizon, since a file of series that the fleet names may have
   * changed.
   */
  synchronized void forget(Horizon horizon) {
    readings.keySet().removeIf(edition -> edition.horizon().equals(horizon));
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
      if (!before.equals(kept) && copy(before, lastGood)) {
        kept = before;
      }
      return reading;
    }
    Reading earlier = Files.exists(lastGood) ? read(lastGood, horizon) : reading;
    return earlier.problem() == null ? earlier : reading;
  }

  /** Copies the file, unless it has changed since it was read, and says whether it did. */
  private boolean copy(Optional<FileStamp> read, Path target) {
    try {
      Path draft =
          Files.copy(
              file,
              lastGood.resolveSibling("last-good-fleet.new"),
              StandardCopyOption.REPLACE_EXISTING);
      if (FileStamp.of(file).equals(read)) {
        Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
        return true;
      }
    } catch (IOException e) {
      LOG.warnf("Cannot keep a copy of the fleet file: %s", e);
    }
    return false;
  }

  private Reading read(Path content, Horizon horizon) {
    Reading reading = new Reading(null);
    Fleet fleet;
    try {
      fleet = FleetFile.read(file, content, horizon, FleetOptions.NONE, reading);
    } catch (BadInputException e) {
      return new Reading(e.getMessage());
    }
    fleet.households().forEach(home -> reading.households().put(home.id(), home));
    fleet.warnings().forEach(log);
    return reading;
  }
}
