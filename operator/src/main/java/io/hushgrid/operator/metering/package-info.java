/** Asks what the fleet really drew, and keeps the answers. */
@NullMarked
package io.hushgrid.operator.metering;

import org.jspecify.annotations.NullMarked;
