/**
 * Files as people save them: their encodings, their limits and the series in them. Whatever cannot
 * be read with certainty ends in a {@link BadInputException} that says how to mend it.
 */
@NullMarked
package io.hushgrid.series;

import org.jspecify.annotations.NullMarked;
