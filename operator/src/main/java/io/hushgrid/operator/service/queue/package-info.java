/**
 * The queue of runs, the one in progress and those that are over, in plain Java. All that it knows
 * is folded from signed records of the requests topic, so starting afresh and recovering are one
 * path. {@link io.hushgrid.operator.service.queue.RunQueue} is the way in.
 */
@NullMarked
package io.hushgrid.operator.service.queue;

import org.jspecify.annotations.NullMarked;
