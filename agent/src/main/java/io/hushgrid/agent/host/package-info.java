/**
 * The agents' side of the protocol. {@code AgentHost} follows the operator's records, holds them to
 * the rules that keep one agent from being singled out, and sends each agent's masked shares. What
 * must outlast a crash goes into a {@code Vault} first.
 */
@NullMarked
package io.hushgrid.agent.host;

import org.jspecify.annotations.NullMarked;
