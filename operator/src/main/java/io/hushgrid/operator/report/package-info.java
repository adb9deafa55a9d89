/** A run's result as a page to forward, with its charts and no script. */
@NullMarked
package io.hushgrid.operator.report;

import org.jspecify.annotations.NullMarked;
