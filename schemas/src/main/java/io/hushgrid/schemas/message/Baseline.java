package io.hushgrid.schemas.message;

import org.jspecify.annotations.Nullable;

/**
 * What happens if every device draws the energy that it must, as early as it can.
 *
 * @param aggregateKw The cohort's total power.
 * @param plan The cheapest supply for it; null if none exists even with the connection's limits
 *     lifted.
 * @param withinLimits Whether the grid can serve it as it stands.
 */
public record Baseline(double[] aggregateKw, @Nullable Plan plan, boolean withinLimits) {}
