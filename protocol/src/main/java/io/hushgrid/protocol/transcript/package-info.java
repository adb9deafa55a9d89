/**
 * The file that holds every record of a run, each after those that it follows from. It is an Avro
 * container, written and read as a stream, and it holds only what the topics do.
 */
@NullMarked
package io.hushgrid.protocol.transcript;

import org.jspecify.annotations.NullMarked;
