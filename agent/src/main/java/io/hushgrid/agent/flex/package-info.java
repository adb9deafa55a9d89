/**
 * The three shapes that a device's limits take, and their answers under the methods that ask for no
 * prices. {@code RoundedHome} is the way in; behind it each device is a set with a greedy in
 * integers, or a general one.
 */
@NullMarked
package io.hushgrid.agent.flex;

import org.jspecify.annotations.NullMarked;
