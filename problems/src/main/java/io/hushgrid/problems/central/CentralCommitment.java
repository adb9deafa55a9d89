package io.hushgrid.problems.central;

import io.hushgrid.problems.central.CentralProgram.Row;
import io.hushgrid.schemas.message.FlowCommitment;
import io.hushgrid.schemas.message.Horizon;
import java.util.List;

/**
 * Writes one commitment into a centralised program. It shares no code with the operator's model.
 */
final class CentralCommitment {
  private CentralCommitment() {}

  /** Its flow is the first of some flows, less any second. */
  static void add(
      CentralProgram program, FlowCommitment promised, Horizon horizon, List<int[]> flows) {
    for (int t = 0; t < horizon.periods(); t++) {
      Row strayed =
          program
              .row(promised.kw()[t], promised.kw()[t])
              .plus(1, flows.get(0)[t])
              .plus(
                  -1,
                  program.variable(
                      0,
                      Double.POSITIVE_INFINITY,
                      promised.abovePricePerKwh()[t] * horizon.hours()))
              .plus(
                  1,
                  program.variable(
                      0,
                      Double.POSITIVE_INFINITY,
                      promised.belowPricePerKwh()[t] * horizon.hours()));
      if (flows.size() > 1) {
        strayed.plus(-1, flows.get(1)[t]);
      }
    }
  }
}
