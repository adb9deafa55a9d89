/**
 * The agents' side of the protocol. {@code AgentHost} follows the operator's records, holds them to
 * the rules that keep one agent from being singled out, and then has each member mask and sign the
 * plain answer of its households. Only this package knows both. What must outlast a crash goes into
 * a {@code Vault} first.
 */
@NullMarked
package io.hushgrid.agent.host;

import org.jspecify.annotations.NullMarked;
