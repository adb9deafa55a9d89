/**
 * The default method. Each summed extreme point gives cuts, which raise the lower bound, and a
 * feasible total, whose mixes lower the upper bound. The settlement is such a mix, so it splits
 * among the agents exactly.
 */
@NullMarked
package io.hushgrid.planning.chain;

import org.jspecify.annotations.NullMarked;
