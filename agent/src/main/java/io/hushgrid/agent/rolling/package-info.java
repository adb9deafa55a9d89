/**
 * What an agent carries from one run to the next: the energy that it has had under the schedules it
 * adopted, its stores' levels, and what its devices report. All of it stays in the agent's vault.
 */
@NullMarked
package io.hushgrid.agent.rolling;

import org.jspecify.annotations.NullMarked;
