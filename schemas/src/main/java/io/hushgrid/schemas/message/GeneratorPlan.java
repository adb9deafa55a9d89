package io.hushgrid.schemas.message;

/**
 * What one generator does in each period.
 *
 * @param name Its name in the grid.
 * @param on Whether it runs.
 * @param kw Its output.
 */
public record GeneratorPlan(String name, boolean[] on, double[] kw) {}
