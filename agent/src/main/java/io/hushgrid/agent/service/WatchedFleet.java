package io.hushgrid.agent.service;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.fleet.FleetFile;
import io.hushgrid.agent.fleet.FleetOptions;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.BadInputException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A fleet file, read once for each horizon and again when it changes. */
final class WatchedFleet {
  private static final int KEPT_READINGS = 2;

  private final Path file;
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

  WatchedFleet(Path file) {
    this.file = file;
  }

  /** An agent's devices; none if the file does not list it. */
  synchronized List<Device> devicesOf(String agentId, Horizon horizon) {
    Reading reading =
        readings.computeIfAbsent(new Edition(horizon, FileStamp.of(file)), absent -> read(horizon));
    if (readings.size() > KEPT_READINGS) {
      readings.remove(readings.keySet().iterator().next());
    }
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
    Map<String, BadInputException> refused = new HashMap<>();
    try {
      return new Reading(
          FleetFile.read(file, horizon, FleetOptions.NONE, refused::put).households().stream()
              .collect(Collectors.toMap(Household::id, Function.identity())),
          refused,
          null);
    } catch (BadInputException e) {
      return new Reading(Map.of(), Map.of(), e.getMessage());
    }
  }
}
