/**
 * The newton method: barrier-smoothed dual decomposition. Curvature only chooses the next prices.
 * The bound comes from cuts and the plan from a mix of known schedules, so neither rests on it.
 */
@NullMarked
package io.hushgrid.planning.newton;

import org.jspecify.annotations.NullMarked;
