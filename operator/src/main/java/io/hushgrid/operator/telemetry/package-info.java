/**
 * Forecasts and measurements of the grid, from the telemetry topic to one value per period. A Kafka
 * Streams topology keeps the latest word on each moment, and a resolver freezes that into a grid or
 * refuses by name.
 */
@NullMarked
package io.hushgrid.operator.telemetry;

import org.jspecify.annotations.NullMarked;
