/**
 * A table, whatever its file's format: its header, its rows and its numbers. A large one is read
 * row by row, as often as needed, and is never held in memory.
 */
@NullMarked
package io.hushgrid.series.table;

import org.jspecify.annotations.NullMarked;
