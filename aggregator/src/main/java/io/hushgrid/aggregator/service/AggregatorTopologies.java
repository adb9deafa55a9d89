package io.hushgrid.aggregator.service;

import org.apache.kafka.streams.Topology;

/**
 * The service's two applications of Kafka Streams. {@link SumTopology#buildGroupRelay} says why.
 */
record AggregatorTopologies(Topology sums, Topology groupRelay) {}
