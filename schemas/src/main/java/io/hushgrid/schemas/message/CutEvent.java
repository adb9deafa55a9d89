package io.hushgrid.schemas.message;

/** What the operator has learned. */
public sealed interface CutEvent permits CutsAdded, MasterSolved, PlanFound, Progress {}
