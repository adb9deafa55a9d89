package io.hushgrid.schemas.message;

/**
 * One node in an adopted plan, with one value per period.
 *
 * @param id The node's id.
 * @param parent The id of the node above it; empty for the root.
 * @param flowKw The power into it; negative for power out of it.
 * @param importLimitKw The most that may flow in; infinite where there is no limit.
 * @param exportLimitKw The most that may flow out.
 * @param congestionPricePerKwh How much more a kWh is worth here than at the node above.
 */
public record NodeFlow(
    String id,
    String parent,
    double[] flowKw,
    double[] importLimitKw,
    double[] exportLimitKw,
    double[] congestionPricePerKwh) {}
