/** A hot water tank. */
@NullMarked
package io.hushgrid.agent.device.waterheater;

import org.jspecify.annotations.NullMarked;
