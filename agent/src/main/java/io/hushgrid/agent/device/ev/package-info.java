/** An electric car's charge. */
@NullMarked
package io.hushgrid.agent.device.ev;

import org.jspecify.annotations.NullMarked;
