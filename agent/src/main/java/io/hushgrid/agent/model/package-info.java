/**
 * The one model of each device, and what the methods derive from it. For newton a model states a
 * small linear program, and the agent answers with that program's centre at the operator's prices.
 * For the other methods it gives limits that they can plan.
 */
@NullMarked
package io.hushgrid.agent.model;

import org.jspecify.annotations.NullMarked;
