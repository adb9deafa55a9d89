/** The limit on all of one agent's devices together. */
@NullMarked
package io.hushgrid.agent.device.fuse;

import org.jspecify.annotations.NullMarked;
