package io.hushgrid.schemas.message;

import java.util.List;

/**
 * The fleet's total and the supply that serves it, with one value per period.
 *
 * @param cost The whole cost of this supply.
 * @param aggregateKw The cohort's total power.
 * @param importKw Power bought.
 * @param exportKw Power sold.
 * @param spillKw PV and generation that goes unused.
 * @param generators The generators, in the grid's order.
 */
public record Plan(
    double cost,
    double[] aggregateKw,
    double[] importKw,
    double[] exportKw,
    double[] spillKw,
    List<GeneratorPlan> generators) {}
