/**
 * The agent as a Quarkus application, for one home or thousands. Devices come in and schedules go
 * out through its API alone; its logs and metrics hold neither.
 */
@NullMarked
package io.hushgrid.agent.service;

import org.jspecify.annotations.NullMarked;
