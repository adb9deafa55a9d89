/**
 * What passes between an agent and a charging station: a car's needs in, and its planned charge out
 * as a SetChargingProfile payload. Carrying the messages is left to the station's management
 * system.
 */
@NullMarked
package io.hushgrid.agent.ocpp;

import org.jspecify.annotations.NullMarked;
