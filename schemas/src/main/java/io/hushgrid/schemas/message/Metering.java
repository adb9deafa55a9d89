package io.hushgrid.schemas.message;

import java.util.List;

/**
 * The plan that was in force in the one period of a metering run.
 *
 * @param planRunId The run that adopted it.
 * @param plannedFlowKw The root's planned flow, and then each node's.
 */
public record Metering(String planRunId, List<Double> plannedFlowKw) {}
