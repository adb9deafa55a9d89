package io.hushgrid.protocol.transcript;

import io.hushgrid.protocol.Envelope;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.KnownSchema;
import io.hushgrid.schemas.MalformedException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.InvalidNumberEncodingException;
import org.apache.avro.Schema;
import org.apache.avro.file.DataFileConstants;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;
import org.jspecify.annotations.Nullable;

/**
 * Reads a transcript one record at a time, in bounded memory. Signatures are the caller's to check.
 *
 * <p>It walks the container itself, because Avro's reader allocates whatever length a file claims
 * and takes a cut-off block for the file's end.
 */
public final class TranscriptReader implements RecordSource {
  private static final int MAX_HEADER_FIELDS = 64;
  private static final int MAX_HEADER_FIELD_BYTES = 1 << 16;
  private static final int MAX_SMALL_FIELD_BYTES = 256;
  private static final String TOO_MANY_FIELDS = "it has too many fields";

  private final InputStream stream;
  private final BinaryDecoder in;
  private byte @Nullable [] sync;
  private long leftInBlock;
  private long bytesLeftInBlock;
  private long records;

  /** Reads from a stream, which it will close. */
  public TranscriptReader(InputStream stream) {
    this.stream = stream;
    this.in = DecoderFactory.get().binaryDecoder(stream, null);
  }

  /**
   * The next record, or nothing at the end of the file.
   *
   * @throws MalformedException if the file is not a transcript, is damaged or is cut off
   */
  @Override
  public Optional<Envelope> next() throws IOException {
    try {
      if (sync == null) {
        sync = header();
      }
      if (leftInBlock == 0) {
        if (in.isEnd()) {
          return Optional.empty();
        }
        leftInBlock = in.readLong();
        bytesLeftInBlock = in.readLong();
        check(leftInBlock > 0, "a block has no records");
      }
      Envelope record = entry().envelope();
      if (--leftInBlock == 0) {
        check(
            bytesLeftInBlock == 0 && Arrays.equals(fixed(DataFileConstants.SYNC_SIZE), sync),
            "its block does not end as it should");
      }
      records++;
      return Optional.of(record);
    } catch (EOFException e) {
      throw malformed("the file is cut off", e);
    } catch (InvalidNumberEncodingException | AvroRuntimeException | MalformedException e) {
      throw malformed(String.valueOf(e.getMessage()), e);
    }
  }

  private MalformedException malformed(String why, Exception cause) {
    return new MalformedException(
        (sync == null
                ? "the transcript's header"
                : "record " + (records + 1) + " of the transcript")
            + ": "
            + why,
        cause);
  }

  private byte[] header() throws IOException {
    check(
        Arrays.equals(fixed(DataFileConstants.MAGIC.length), DataFileConstants.MAGIC),
        "it is not an Avro container file");
    Map<String, String> meta = new HashMap<>();
    int fields = 0;
    try {
      for (long count = in.readMapStart(); count != 0; count = in.mapNext()) {
        for (long i = 0; i < count; i++) {
          check(++fields <= MAX_HEADER_FIELDS, TOO_MANY_FIELDS);
          meta.put(text(MAX_SMALL_FIELD_BYTES), text(MAX_HEADER_FIELD_BYTES));
        }
      }
    } catch (UnsupportedOperationException e) {
      // This is how Avro refuses a count that no Java collection could hold.
      throw new MalformedException(TOO_MANY_FIELDS, e);
    }
    check(
        TranscriptEntry.VERSION.equals(meta.get(TranscriptEntry.VERSION_KEY)),
        "this release reads Hushgrid transcripts of version "
            + TranscriptEntry.VERSION
            + ", and this is not one");
    check(
        meta.getOrDefault(DataFileConstants.CODEC, DataFileConstants.NULL_CODEC)
            .equals(DataFileConstants.NULL_CODEC),
        "it is compressed");
    KnownSchema schema = parse(meta.getOrDefault(DataFileConstants.SCHEMA, "\"null\""));
    check(
        schema.fingerprint().equals(TranscriptEntry.CODEC.schema().fingerprint()),
        "its schema is not a transcript's");
    return fixed(DataFileConstants.SYNC_SIZE);
  }

  private static KnownSchema parse(String schema) {
    try {
      return KnownSchema.of(new Schema.Parser().parse(schema));
    } catch (RuntimeException e) {
      // Avro's parser fails in many ways, with a null pointer for a type that it does not know.
      throw new MalformedException("its schema cannot be read", e);
    }
  }

  private TranscriptEntry entry() throws IOException {
    return new TranscriptEntry(
        text(MAX_SMALL_FIELD_BYTES),
        Bytes.adopt(field(MAX_SMALL_FIELD_BYTES)),
        Bytes.adopt(field(Envelope.MAX_BODY_BYTES)),
        Bytes.adopt(field(MAX_SMALL_FIELD_BYTES)),
        Bytes.adopt(field(MAX_SMALL_FIELD_BYTES)));
  }

  private String text(int mostBytes) throws IOException {
    return new String(field(mostBytes), StandardCharsets.UTF_8);
  }

  private byte[] field(int mostBytes) throws IOException {
    long length = in.readLong();
    check(length >= 0 && length <= mostBytes, "a field has an impossible length");
    // The length itself is a zig-zag number, seven bits to a byte.
    bytesLeftInBlock -= length + (Long.SIZE - Long.numberOfLeadingZeros(2 * length + 1) + 6) / 7;
    return fixed((int) length);
  }

  private byte[] fixed(int length) throws IOException {
    byte[] bytes = new byte[length];
    in.readFixed(bytes);
    return bytes;
  }

  private static void check(boolean holds, String why) {
    if (!holds) {
      throw new MalformedException(why);
    }
  }

  @Override
  public void close() throws IOException {
    stream.close();
  }
}
