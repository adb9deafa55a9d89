/**
 * Delimited text: its separator, its header among the titles, its numbers and its units. A table is
 * read row by row, as often as needed, and is never held in memory.
 */
@NullMarked
package io.hushgrid.series.table;

import org.jspecify.annotations.NullMarked;
