/**
 * Times as publishers and spreadsheets write them. A {@link Stamp} keeps what one cell says;
 * whether the day or the month comes first is settled from the whole column by {@link Dates}.
 */
@NullMarked
package io.hushgrid.series.time;

import org.jspecify.annotations.NullMarked;
