/**
 * Seeded random problems, for demonstrations, tests and benchmarks. Each is a grid and its
 * households in memory, which can also be written as the files that {@code run} reads.
 */
@NullMarked
package io.hushgrid.local.generate;

import org.jspecify.annotations.NullMarked;
