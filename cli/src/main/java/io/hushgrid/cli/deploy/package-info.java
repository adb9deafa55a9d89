/**
 * The packaged services as processes of their own: finding them, starting and stopping them, and
 * the whole site on one machine that {@code up} runs.
 */
@NullMarked
package io.hushgrid.cli.deploy;

import org.jspecify.annotations.NullMarked;
