/**
 * Where a series comes from: a number, a list, a table, an ENTSO-E document or telemetry. Each
 * source is brought to one value per period, and a gap is refused, never filled.
 */
@NullMarked
package io.hushgrid.series.source;

import org.jspecify.annotations.NullMarked;
