package io.hushgrid.schemas.message;

/**
 * A plan that splits among the agents, and is cheaper than any before it.
 *
 * @param plan The plan.
 */
public record PlanFound(Plan plan) implements CutEvent {}
