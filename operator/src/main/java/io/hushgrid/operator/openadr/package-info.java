/**
 * An adopted plan in the terms of OpenADR 3.1, for a utility's server to pass on. It holds the
 * fleet's total alone.
 */
@NullMarked
package io.hushgrid.operator.openadr;

import org.jspecify.annotations.NullMarked;
