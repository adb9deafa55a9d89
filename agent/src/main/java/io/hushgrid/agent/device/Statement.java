package io.hushgrid.agent.device;

import java.util.List;

/**
 * What following plans comes to for a household with a tariff.
 *
 * @param bill Its bill.
 * @param costAlone The least that it could have paid by itself.
 * @param compensation What the plans cost it beyond that.
 */
public record Statement(double bill, double costAlone, double compensation) {
  /** The header of a table of statements. */
  public static final List<String> COLUMNS = List.of("agent", "bill", "costAlone", "compensation");

  /** Its row in that table. */
  public Object[] row(String agent) {
    return new Object[] {agent, bill, costAlone, compensation};
  }

  @Override
  public String toString() {
    return "Statement[hidden]";
  }
}
