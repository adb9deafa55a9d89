/**
 * Planning a moving horizon again and again. Each run's grid comes from a template, and its
 * generators start from where the plan in force leaves them. Time is injected, and the runs
 * themselves are someone else's.
 */
@NullMarked
package io.hushgrid.operator.rolling;

import org.jspecify.annotations.NullMarked;
