/**
 * The Avro schemas of every topic, and how values travel under them. Schemas are the source of
 * truth: each is bound by name to the records of {@code io.hushgrid.schemas.message} when it is
 * loaded.
 */
@NullMarked
package io.hushgrid.schemas;

import org.jspecify.annotations.NullMarked;
