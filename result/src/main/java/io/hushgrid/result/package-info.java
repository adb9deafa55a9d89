/**
 * What a run came to, read from the operator's records: its figures, their wording, and {@code
 * result.json}. The operator writes a result with this package, and the auditor compares one with
 * what the records give. Those records hold totals alone, so nothing here can speak of one agent.
 */
@NullMarked
package io.hushgrid.result;

import org.jspecify.annotations.NullMarked;
