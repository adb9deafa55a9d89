/** The state machine of a run, which every party follows. */
@NullMarked
package io.hushgrid.protocol.run;

import org.jspecify.annotations.NullMarked;
