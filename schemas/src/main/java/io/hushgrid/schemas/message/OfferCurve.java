package io.hushgrid.schemas.message;

import java.util.List;

/**
 * What an offer found.
 *
 * @param free The plan that holds nothing.
 * @param mostKw The greatest step that has a plan.
 * @param steps The steps, ascending.
 */
public record OfferCurve(OfferStep free, double mostKw, List<OfferStep> steps) {}
