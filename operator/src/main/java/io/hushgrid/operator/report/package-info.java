/**
 * What a run came to, folded from the operator's own records, as {@code result.json} and as a page
 * to forward. Those records hold totals alone, so nothing here can speak of one agent.
 */
@NullMarked
package io.hushgrid.operator.report;

import org.jspecify.annotations.NullMarked;
