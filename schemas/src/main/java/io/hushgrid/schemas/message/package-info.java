/**
 * The messages of a run, as immutable records that mirror the Avro schemas field by field. A round
 * goes from {@code Query} to {@code Share} to {@code Sum} to {@code Cut}. Nobody changes an array
 * once it is in a message.
 */
@NullMarked
package io.hushgrid.schemas.message;

import org.jspecify.annotations.NullMarked;
