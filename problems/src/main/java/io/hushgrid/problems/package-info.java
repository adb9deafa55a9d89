/**
 * Seeded random problems, for demonstrations, tests and benchmarks, and households that answer in
 * the clear. Nothing here is private, so no role may use it.
 */
@NullMarked
package io.hushgrid.problems;

import org.jspecify.annotations.NullMarked;
