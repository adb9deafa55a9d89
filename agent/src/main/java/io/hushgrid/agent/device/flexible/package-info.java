/** The paper's flexible load. */
@NullMarked
package io.hushgrid.agent.device.flexible;

import org.jspecify.annotations.NullMarked;
