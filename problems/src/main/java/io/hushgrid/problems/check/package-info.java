/**
 * Checks a finished plan by arithmetic, with no solver and none of the planner's or agents' code.
 */
@NullMarked
package io.hushgrid.problems.check;

import org.jspecify.annotations.NullMarked;
