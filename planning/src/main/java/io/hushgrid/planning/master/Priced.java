package io.hushgrid.planning.master;

import io.hushgrid.schemas.message.Plan;

/**
 * The solution of a linear program over the supply model.
 *
 * @param value Its objective, in which the quadratic cost is understated.
 * @param plan Its dispatch, at its true cost.
 * @param prices What one more kW would cost at each node in each period.
 */
public record Priced(double value, Plan plan, double[][] prices) {}
