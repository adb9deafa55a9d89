/**
 * The sum of masked shares, as three plain state machines over a key-value store. {@code Relay}
 * tells each partition what the operator asked, {@code PartitionSum} adds one partition's shares,
 * and {@code FleetSum} adds the subtotals and signs.
 */
@NullMarked
package io.hushgrid.aggregator.sum;

import org.jspecify.annotations.NullMarked;
