/**
 * The operator's own side of the problem. {@code Supply} states every rule and price of the grid,
 * and both an OR-Tools model and a program for the barrier are built from it. It knows the fleet
 * only as one total per node and period.
 */
@NullMarked
package io.hushgrid.planning.supply;

import org.jspecify.annotations.NullMarked;
