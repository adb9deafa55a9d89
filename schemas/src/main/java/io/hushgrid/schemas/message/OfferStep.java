package io.hushgrid.schemas.message;

import org.jspecify.annotations.Nullable;

/**
 * The cheapest plan that holds one step of an offer.
 *
 * @param kw The step; 0 for the free plan.
 * @param cost The cost of the plan; null if there is none.
 * @param lowerBound No such plan costs less; null if none was proven.
 * @param flowKw The flow in each period; empty with no plan.
 */
public record OfferStep(
    double kw, @Nullable Double cost, @Nullable Double lowerBound, double[] flowKw) {}
