package io.hushgrid.schemas.message;

import org.jspecify.annotations.Nullable;

/**
 * One solve of the master problem with its integers free.
 *
 * @param lowerBound The bound that it proves; null if the master problem is infeasible or was
 *     stopped too early.
 * @param plan Its solution, whose total need not split among the agents; null if it has none.
 * @param infeasible Whether it proves that no plan exists.
 */
public record MasterSolved(@Nullable Double lowerBound, @Nullable Plan plan, boolean infeasible)
    implements CutEvent {}
