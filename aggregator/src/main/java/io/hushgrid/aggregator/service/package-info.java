/**
 * The aggregator as a Quarkus application. Quarkus's Kafka Streams extension runs the topology
 * exactly once, and instances with the same settings divide its partitions.
 */
@NullMarked
package io.hushgrid.aggregator.service;

import org.jspecify.annotations.NullMarked;
