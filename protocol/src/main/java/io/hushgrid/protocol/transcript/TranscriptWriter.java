package io.hushgrid.protocol.transcript;

import io.hushgrid.protocol.Envelope;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import org.apache.avro.file.CodecFactory;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.generic.GenericDatumWriter;

/** Writes records in the order that they are given, from any thread, in constant memory. */
public final class TranscriptWriter implements Closeable {
  static final int BLOCK_BYTES = 1 << 18;

  private final DataFileWriter<Object> file = new DataFileWriter<>(new GenericDatumWriter<>());

  /** Starts a transcript on a stream, which it will close. */
  public TranscriptWriter(OutputStream out) throws IOException {
    // Masked shares are noise, which no codec shrinks.
    file.setCodec(CodecFactory.nullCodec())
        .setSyncInterval(BLOCK_BYTES)
        .setMeta(TranscriptEntry.VERSION_KEY, TranscriptEntry.VERSION)
        .create(TranscriptEntry.CODEC.schema().schema(), out);
  }

  /** Adds a record. The caller adds it before anyone can answer it, which gives causal order. */
  public void append(Envelope record) {
    byte[] entry = TranscriptEntry.CODEC.encode(TranscriptEntry.of(record)).toArray();
    synchronized (this) {
      try {
        file.appendEncoded(ByteBuffer.wrap(entry));
      } catch (IOException e) {
        throw new UncheckedIOException("cannot write the transcript", e);
      }
    }
  }

  @Override
  public synchronized void close() throws IOException {
    file.close();
  }
}
