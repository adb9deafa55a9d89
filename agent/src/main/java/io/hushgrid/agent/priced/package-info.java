/**
 * An agent's answers under the newton method. Each device states its true limits and costs as a
 * small linear program, and the agent answers with that program's centre at the operator's prices.
 */
@NullMarked
package io.hushgrid.agent.priced;

import org.jspecify.annotations.NullMarked;
