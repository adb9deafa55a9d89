package io.hushgrid.protocol.transcript;

import io.hushgrid.protocol.Envelope;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Catalogue;
import io.hushgrid.schemas.KnownSchema;
import io.hushgrid.schemas.MalformedException;
import io.hushgrid.schemas.RecordCodec;
import io.hushgrid.schemas.Topic;

/**
 * One signed record of a run.
 *
 * @param topic The topic's name, without any prefix.
 * @param schema The SHA-256 fingerprint of the schema that the body was written with.
 * @param body The message in Avro's binary encoding.
 * @param signer The Ed25519 key that claims to have signed it.
 * @param signature The signature over the digest of topic, schema and body.
 */
public record TranscriptEntry(
    String topic, Bytes schema, Bytes body, Bytes signer, Bytes signature) {
  static final String VERSION_KEY = "hushgrid.transcript.version";
  static final String VERSION = "1";
  static final RecordCodec<TranscriptEntry> CODEC =
      new RecordCodec<>(
          KnownSchema.load(TranscriptEntry.class, "transcript.v1.avsc"), TranscriptEntry.class);

  static TranscriptEntry of(Envelope record) {
    return new TranscriptEntry(
        record.topic().name(),
        record.schema().fingerprint(),
        record.body(),
        record.signer(),
        record.signature());
  }

  Envelope envelope() {
    return new Envelope(
        Topic.named(topic)
            .orElseThrow(() -> new MalformedException("its topic is not one of a run")),
        Catalogue.find(schema)
            .orElseThrow(
                () -> new MalformedException("its schema is not one that this release knows")),
        body,
        signer,
        signature);
  }
}
