/**
 * The operator's own side of the problem: every term of the grid as an OR-Tools model, and what a
 * dispatch costs. It knows the fleet only as one total per period.
 */
@NullMarked
package io.hushgrid.planning.supply;

import org.jspecify.annotations.NullMarked;
