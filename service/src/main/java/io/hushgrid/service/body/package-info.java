/** The limits on the bodies of requests, for every route of every service. */
@NullMarked
package io.hushgrid.service.body;

import org.jspecify.annotations.NullMarked;
