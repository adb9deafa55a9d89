/**
 * The queue's journal over Kafka. It turns every failure of a client into an outage, and decides
 * nothing.
 */
@NullMarked
package io.hushgrid.operator.service.kafka;

import org.jspecify.annotations.NullMarked;
