/**
 * What a deployment needs of its Kafka cluster: its topics, and the least that each kind of client
 * must be allowed to do with them.
 */
@NullMarked
package io.hushgrid.cli.cluster;

import org.jspecify.annotations.NullMarked;
