/**
 * The aggregator's stages as a Kafka Streams topology, which scales with the partitions of the
 * shares topic. The stages' state is in memory, behind a changelog.
 */
@NullMarked
package io.hushgrid.aggregator.streams;

import org.jspecify.annotations.NullMarked;
