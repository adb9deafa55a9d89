/**
 * The members of one secure sum: their places, their keys, and who masks with whom. Everything here
 * follows from the operator's public records, so every party derives the same.
 */
@NullMarked
package io.hushgrid.protocol.cohort;

import org.jspecify.annotations.NullMarked;
