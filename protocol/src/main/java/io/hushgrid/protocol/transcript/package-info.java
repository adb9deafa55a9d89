/**
 * Every record of a run, each after those that it follows from, as a stream: from the Avro
 * container file that holds a transcript, or from the live topics. Either holds only what the
 * topics do.
 */
@NullMarked
package io.hushgrid.protocol.transcript;

import org.jspecify.annotations.NullMarked;
