/** Cuts delimited text and workbooks into rows of cells. Nothing here guesses what a cell means. */
@NullMarked
package io.hushgrid.series.format;

import org.jspecify.annotations.NullMarked;
