/** A dishwasher, or anything else that runs once without a break. */
@NullMarked
package io.hushgrid.agent.device.appliance;

import org.jspecify.annotations.NullMarked;
