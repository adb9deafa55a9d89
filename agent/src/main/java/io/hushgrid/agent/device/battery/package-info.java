/** A home battery. */
@NullMarked
package io.hushgrid.agent.device.battery;

import org.jspecify.annotations.NullMarked;
