/**
 * What devices can do, and their plain answers to each question. {@code Flexibility} is the way in;
 * behind it each device is a set with a greedy in integers, or a general one. Nothing here signs,
 * masks or stores.
 */
@NullMarked
package io.hushgrid.agent.flex;

import org.jspecify.annotations.NullMarked;
