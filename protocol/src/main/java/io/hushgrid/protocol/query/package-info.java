/**
 * The numbers inside questions and answers: their unit, their packing, their layout and their
 * public bounds. Agents, the aggregator, the operator and auditors all read them through these
 * types.
 */
@NullMarked
package io.hushgrid.protocol.query;

import org.jspecify.annotations.NullMarked;
