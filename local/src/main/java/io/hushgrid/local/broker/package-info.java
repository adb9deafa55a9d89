/**
 * A real single-node Kafka broker inside this process, so that a run needs nothing installed. It
 * listens on loopback alone.
 */
@NullMarked
package io.hushgrid.local.broker;

import org.jspecify.annotations.NullMarked;
