/**
 * Devices as their owners describe them. These types are private to the agent: no other role may
 * import them. Power is in kW, energy in kWh, and each series has one value per period of the
 * horizon.
 */
@NullMarked
package io.hushgrid.agent.device;

import org.jspecify.annotations.NullMarked;
