/**
 * One run, as the operator's state machine: announce, seal a cohort, ask, settle, confirm, end. It
 * signs what it decides and changes state only by applying those records, so running and recovering
 * are one path.
 */
@NullMarked
package io.hushgrid.operator.run;

import org.jspecify.annotations.NullMarked;
