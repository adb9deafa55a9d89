package io.hushgrid.local.generate;

import io.hushgrid.agent.device.Household;
import io.hushgrid.schemas.message.Grid;
import java.time.LocalDate;
import java.util.List;

/**
 * One whole problem.
 *
 * @param grid The operator's side.
 * @param households The agents' side.
 */
public record Instance(Grid grid, List<Household> households) {
  /** The day on which a generated horizon starts unless another is asked for. */
  public static final LocalDate DEFAULT_DAY = LocalDate.of(2025, 5, 12);
}
