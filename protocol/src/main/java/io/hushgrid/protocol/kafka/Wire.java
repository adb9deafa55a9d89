package io.hushgrid.protocol.kafka;

import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Frame;
import io.hushgrid.schemas.MalformedException;
import io.hushgrid.schemas.SchemaIds;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.UnknownSchemaException;
import java.nio.charset.StandardCharsets;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.jspecify.annotations.Nullable;

/**
 * An envelope as a Kafka record. The key is the run's id, the value is in Confluent's wire format
 * so that any Avro consumer reads it, and the signer and signature are headers.
 *
 * @param topics The topics' names.
 * @param ids Where schema ids come from.
 */
public record Wire(Topics topics, SchemaIds ids) {
  /** The header that holds the signer's 32-byte Ed25519 key. */
  public static final String SIGNER = "hushgrid.signer";

  /** The header that holds the 64-byte signature. */
  public static final String SIGNATURE = "hushgrid.signature";

  /** The record that carries an envelope. */
  public ProducerRecord<byte[], byte[]> write(Envelope record, String runId, int partition) {
    Headers headers =
        new RecordHeaders()
            .add(SIGNER, record.signer().toArray())
            .add(SIGNATURE, record.signature().toArray());
    return new ProducerRecord<>(
        topics.nameOf(record.topic()),
        partition,
        runId.getBytes(StandardCharsets.UTF_8),
        new Frame(ids.idOf(record.topic(), record.schema()), record.body()).toBytes(),
        headers);
  }

  /**
   * The envelope in a record. Its signature is not yet checked, and its key is never trusted.
   *
   * @throws Rejection if it holds none
   */
  public Envelope read(ConsumerRecord<byte[], byte[]> record) {
    Topic<?> topic =
        topics
            .find(record.topic())
            .orElseThrow(() -> new Rejection(Reason.FOREIGN, "the topic is not one of a run"));
    return read(topic, record.value(), record.headers());
  }

  /**
   * The envelope in a record's value and headers.
   *
   * @throws Rejection if they hold none
   */
  public Envelope read(Topic<?> topic, byte @Nullable [] value, Headers headers) {
    if (value == null) {
      throw new Rejection(Reason.UNDECODABLE, "the record has no value");
    }
    try {
      Frame frame = Frame.parse(value);
      Rejection.require(
          frame.body().length() <= Envelope.MAX_BODY_BYTES,
          Reason.OVERSIZED,
          "the record is over 4 MiB");
      // The headers come first, so that an unsigned record never costs a call to a registry.
      Bytes signer = header(headers, SIGNER);
      Bytes signature = header(headers, SIGNATURE);
      return new Envelope(topic, ids.schemaOf(frame.schemaId()), frame.body(), signer, signature);
    } catch (UnknownSchemaException e) {
      throw new Rejection(Reason.UNKNOWN_SCHEMA, String.valueOf(e.getMessage()));
    } catch (MalformedException e) {
      throw new Rejection(Reason.UNDECODABLE, String.valueOf(e.getMessage()));
    }
  }

  private static Bytes header(Headers headers, String name) {
    Header header = headers.lastHeader(name);
    if (header == null || header.value() == null) {
      throw new Rejection(Reason.BAD_SIGNATURE, "the record has no header " + name);
    }
    return Bytes.copyOf(header.value());
  }
}
