/** A house that a heat pump warms. */
@NullMarked
package io.hushgrid.agent.device.heatpump;

import org.jspecify.annotations.NullMarked;
