package io.hushgrid.series;

import io.hushgrid.schemas.message.Horizon;

/** Supplies the values of a series that a document gives as {@code {telemetry: NAME}}. */
@FunctionalInterface
public interface TelemetryResolver {
  /** For where there is no telemetry: refuses every name. */
  TelemetryResolver NONE =
      (name, quantity, horizon) -> {
        throw new BadInputException(
            "only the operator service reads telemetry; give a number, a list or a file here");
      };

  /**
   * One value per period, in the quantity's unit.
   *
   * @throws BadInputException for an unknown name, a gap or stale data; the reader puts the file,
   *     the line and the field in front
   */
  double[] resolve(String name, Quantity quantity, Horizon horizon);
}
