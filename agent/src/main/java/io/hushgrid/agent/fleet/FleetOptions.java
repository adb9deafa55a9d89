package io.hushgrid.agent.fleet;

import java.time.ZoneId;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How to read a charging log that was not written for Hushgrid.
 *
 * @param columns The header of each field that does not go by its own name.
 * @param maxKw The power of charges for which the log gives none.
 * @param zone The zone of times without an offset, where it is not the horizon's.
 */
public record FleetOptions(
    Map<String, String> columns, @Nullable Double maxKw, @Nullable ZoneId zone) {
  /** For a file that needs no options. */
  public static final FleetOptions NONE = new FleetOptions(Map.of(), null, null);
}
