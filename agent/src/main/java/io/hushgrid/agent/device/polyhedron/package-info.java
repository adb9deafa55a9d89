/** Any device whose limits are linear. */
@NullMarked
package io.hushgrid.agent.device.polyhedron;

import org.jspecify.annotations.NullMarked;
