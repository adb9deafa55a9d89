/** Plays a span of time through the rolling planner, and counts what was really drawn. */
@NullMarked
package io.hushgrid.local.backtest;

import org.jspecify.annotations.NullMarked;
