package io.hushgrid.schemas.message;

import java.util.List;

/**
 * Cuts that have entered the master problem for the first time.
 *
 * @param cuts The cuts.
 */
public record CutsAdded(List<Cut> cuts) implements CutEvent {}
