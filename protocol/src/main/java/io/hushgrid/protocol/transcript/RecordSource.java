package io.hushgrid.protocol.transcript;

import io.hushgrid.protocol.Envelope;
import java.io.Closeable;
import java.io.IOException;
import java.util.Optional;

/** The records of one run, each after those that it follows from. */
public interface RecordSource extends Closeable {
  /** The next record, or nothing at the end. */
  Optional<Envelope> next() throws IOException;
}
