/**
 * Guesses the shape of a file: which part holds the table, where its header is, and how it is
 * brought to one row for each time. Every choice is told to the {@code Choices}.
 */
@NullMarked
package io.hushgrid.series.shape;

import org.jspecify.annotations.NullMarked;
