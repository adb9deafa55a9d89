/**
 * The master problem: the cheapest supply for any total that the cuts so far allow. Every cut is an
 * exact support value of the fleet, so its value is always a true lower bound.
 */
@NullMarked
package io.hushgrid.planning.master;

import org.jspecify.annotations.NullMarked;
