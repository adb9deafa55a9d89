/**
 * The mathematics of a plan: the grid, its supply, the master problem and the methods. It works on
 * plain sums, and knows nothing of Kafka.
 */
@NullMarked
package io.hushgrid.planning;

import org.jspecify.annotations.NullMarked;
