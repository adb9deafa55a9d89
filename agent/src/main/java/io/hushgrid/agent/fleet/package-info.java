/**
 * The fleet file: agents and their devices, from JSON, YAML or a CSV log of charges. What is read
 * here, and every refusal of it, stays on the agents' side.
 */
@NullMarked
package io.hushgrid.agent.fleet;

import org.jspecify.annotations.NullMarked;
