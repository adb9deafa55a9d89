/**
 * Finds the centre of a linear program under a logarithmic barrier. The newton method needs that
 * centre at a given weight, its derivatives, and the same bits on every machine, which no solver of
 * OR-Tools gives.
 */
@NullMarked
package io.hushgrid.barrier;

import org.jspecify.annotations.NullMarked;
