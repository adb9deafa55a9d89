/**
 * The paper's methods: non-intrusive alternating projections (NI-APM) inside the optimal
 * disaggregation loop, with Hoffman cuts or with cuts for any polyhedra. docs/paper.md lists where
 * they depart from the printed algorithms.
 */
@NullMarked
package io.hushgrid.planning.apm;

import org.jspecify.annotations.NullMarked;
