package io.hushgrid.schemas;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.jspecify.annotations.Nullable;

/**
 * Turns a Java record into Avro's binary encoding and back. It is safe to share between threads.
 *
 * <p>Components match the schema's fields by name and order. Beside Avro's primitives it binds
 * {@link Bytes}, {@link Instant} and {@link Duration} (as milliseconds), {@link ZoneId}, enums,
 * lists, arrays, nullable values, and sealed interfaces as unions of their records.
 *
 * @param <T> The record.
 */
public final class RecordCodec<T> {
  private static final int SMALL_FIELDS = 512;

  private final KnownSchema schema;
  private final Class<T> type;
  private final Binding binding;
  private final GenericDatumWriter<Object> writer;
  private final Map<Bytes, GenericDatumReader<Object>> readers = new ConcurrentHashMap<>();

  /** Binds a record to its schema, and fails if the two disagree. */
  public RecordCodec(KnownSchema schema, Class<T> type) {
    this.schema = schema;
    this.type = type;
    this.binding = Binding.of(schema.schema(), type);
    this.writer = new GenericDatumWriter<>(schema.schema());
  }

  /** The schema that this codec writes. */
  public KnownSchema schema() {
    return schema;
  }

  /** The value in Avro's binary encoding. */
  public Bytes encode(T value) {
    return write(writer, binding.toAvro().apply(value));
  }

  /**
   * The value under this codec's schema or an older version of it, byte for byte as a release that
   * knew only that version wrote it.
   *
   * @throws IllegalArgumentException naming what that version cannot hold
   */
  public Bytes encode(T value, KnownSchema as) {
    if (as.fingerprint().equals(schema.fingerprint())) {
      return encode(value);
    }
    return write(
        new GenericDatumWriter<>(as.schema()),
        Downgrade.to(as.schema(), binding.toAvro().apply(value)));
  }

  /** Whether a version of the schema can hold the value with nothing lost. */
  public boolean fits(T value, KnownSchema as) {
    try {
      Downgrade.to(as.schema(), binding.toAvro().apply(value));
      return true;
    } catch (IllegalArgumentException e) {
      return false;
    }
  }

  private static Bytes write(GenericDatumWriter<Object> writer, @Nullable Object generic) {
    ByteArrayOutputStream out = new ByteArrayOutputStream(SMALL_FIELDS + bytesIn(generic));
    try {
      writer.write(generic, EncoderFactory.get().directBinaryEncoder(out, null));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return Bytes.adopt(out.toByteArray());
  }

  /**
   * The length of a record's byte strings. With room for them, a buffer need not grow around a
   * share.
   */
  private static int bytesIn(@Nullable Object generic) {
    int length = 0;
    if (generic instanceof GenericRecord record) {
      for (int i = 0; i < record.getSchema().getFields().size(); i++) {
        length += bytesIn(record.get(i));
      }
    }
    return generic instanceof ByteBuffer bytes ? bytes.remaining() : length;
  }

  /** Reads what this codec wrote. */
  public T decode(Bytes body) {
    return decode(body, schema);
  }

  /**
   * Reads a value that was written under any compatible schema, in memory bounded by its size.
   *
   * @throws MalformedException if the bytes are not exactly one such value
   */
  public T decode(Bytes body, KnownSchema writtenWith) {
    try {
      BinaryDecoder probe = DecoderFactory.get().binaryDecoder(body.shared(), null);
      walk(writtenWith.schema(), probe, body.length());
      if (!probe.isEnd()) {
        throw new IOException("bytes follow the value");
      }
      Object generic =
          readers
              .computeIfAbsent(
                  writtenWith.fingerprint(),
                  unused -> new GenericDatumReader<>(writtenWith.schema(), schema.schema()))
              .read(null, DecoderFactory.get().binaryDecoder(body.shared(), null));
      return type.cast(binding.fromAvro().apply(generic));
    } catch (IOException | RuntimeException e) {
      throw new MalformedException(
          "not a "
              + type.getSimpleName()
              + ": "
              + (e.getMessage() == null ? "it ends too soon" : e.getMessage()),
          e);
    }
  }

  /**
   * Avro allocates whatever length the bytes claim, so first see that every item is really there.
   */
  private static void walk(Schema schema, BinaryDecoder in, int size) throws IOException {
    switch (schema.getType()) {
      case RECORD -> {
        for (Schema.Field field : schema.getFields()) {
          walk(field.schema(), in, size);
        }
      }
      case UNION -> walk(schema.getTypes().get(in.readIndex()), in, size);
      case ARRAY -> {
        for (long count = in.readArrayStart(); count != 0; count = in.arrayNext()) {
          for (long i = plausible(count, size); i > 0; i--) {
            walk(schema.getElementType(), in, size);
          }
        }
      }
      case BYTES, STRING -> in.skipFixed(plausible(in.readLong(), size));
      case MAP -> throw new IOException("no Hushgrid schema has a map");
      default -> GenericDatumReader.skip(schema, in);
    }
  }

  private static int plausible(long length, int size) throws IOException {
    if (length < 0 || length > size) {
      throw new IOException("a length of " + length + " in " + size + " bytes");
    }
    return (int) length;
  }
}
