/**
 * A client for any schema registry that speaks Confluent's REST API. {@link RegistryIds} gives the
 * wire format its ids, and remembers them so that a registry that is down stops no run.
 */
@NullMarked
package io.hushgrid.schemas.registry;

import org.jspecify.annotations.NullMarked;
