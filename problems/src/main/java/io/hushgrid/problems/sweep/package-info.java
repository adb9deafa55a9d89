/** Small problems of every kind, each made from a seed. */
@NullMarked
package io.hushgrid.problems.sweep;

import org.jspecify.annotations.NullMarked;
