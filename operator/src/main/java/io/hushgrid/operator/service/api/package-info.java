/**
 * The operator's HTTP API, which {@code META-INF/openapi.yaml} describes. It turns requests into
 * calls of the queue, and runs into JSON.
 */
@NullMarked
package io.hushgrid.operator.service.api;

import org.jspecify.annotations.NullMarked;
