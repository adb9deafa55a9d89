/**
 * The shell that carries roles over Kafka: topic names, the layout of a record, client settings,
 * and the loop that drives a role. It decides nothing about the protocol.
 */
@NullMarked
package io.hushgrid.protocol.kafka;

import org.jspecify.annotations.NullMarked;
