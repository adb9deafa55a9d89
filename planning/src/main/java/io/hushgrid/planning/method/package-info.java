/**
 * What the three methods share: the shape of a planner, the first round's survey, and what each
 * kind of sum proves. A planner sees plain sums only, and knows nothing of masks, records or Kafka.
 */
@NullMarked
package io.hushgrid.planning.method;

import org.jspecify.annotations.NullMarked;
