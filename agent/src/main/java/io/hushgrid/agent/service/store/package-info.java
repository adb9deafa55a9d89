/** The embedded database of a host that has pools or topics of its own. */
@NullMarked
package io.hushgrid.agent.service.store;

import org.jspecify.annotations.NullMarked;
