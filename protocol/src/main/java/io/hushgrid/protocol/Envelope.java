package io.hushgrid.protocol;

import io.hushgrid.protocol.crypto.Hash;
import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Catalogue;
import io.hushgrid.schemas.KnownSchema;
import io.hushgrid.schemas.MalformedException;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.RoundRecord;

/**
 * A signed record of one topic, as it travels and is stored. Nothing in it can be trusted until
 * {@link #open} has checked the signature, and the reader has checked the signer.
 */
public final class Envelope {
  /** The most that a record's body may hold. */
  public static final int MAX_BODY_BYTES = 4 << 20;

  private final Topic<?> topic;
  private final KnownSchema schema;
  private final Bytes body;
  private final Bytes signer;
  private final Bytes signature;
  private final Bytes digest;
  private volatile boolean verified;

  /** A record as it was received. */
  public Envelope(Topic<?> topic, KnownSchema schema, Bytes body, Bytes signer, Bytes signature) {
    this(topic, schema, body, signer, signature, digest(topic, schema, body));
  }

  private Envelope(
      Topic<?> topic, KnownSchema schema, Bytes body, Bytes signer, Bytes signature, Bytes digest) {
    this.topic = topic;
    this.schema = schema;
    this.body = body;
    this.signer = signer;
    this.signature = signature;
    this.digest = digest;
  }

  /** Signs a message in the oldest of its topic's schemas that holds it, for the most readers. */
  public static <T> Envelope sign(Topic<T> topic, T message, SigningKey key) {
    return sign(topic, topic.oldestSchemaFor(message), message, key);
  }

  /**
   * Signs a record of a run, in the run's version of the protocol.
   *
   * @throws IllegalArgumentException naming what that version cannot hold
   */
  public static <T> Envelope sign(Topic<T> topic, Protocol protocol, T message, SigningKey key) {
    return sign(topic, topic.schemaUnder(protocol).orElseThrow(), message, key);
  }

  private static <T> Envelope sign(Topic<T> topic, KnownSchema schema, T message, SigningKey key) {
    Bytes body = topic.codec().encode(message, schema);
    Bytes digest = digest(topic, schema, body);
    return new Envelope(topic, schema, body, key.publicKey(), key.sign(digest), digest);
  }

  private static Bytes digest(Topic<?> topic, KnownSchema schema, Bytes body) {
    return Hash.of("hushgrid/record/v1")
        .add(topic.name())
        .add(schema.fingerprint())
        .add(body)
        .finish();
  }

  /**
   * The message, if {@link #signer} really signed it for this topic.
   *
   * @throws Rejection if not, or if it cannot be decoded
   */
  public <T> T open(Topic<T> expected) {
    Rejection.require(
        body.length() <= MAX_BODY_BYTES, Reason.OVERSIZED, "the record is over 4 MiB");
    Rejection.require(isSigned(), Reason.BAD_SIGNATURE, "the signature does not match the record");
    return peek(expected);
  }

  /**
   * The message, if the given key signed it for this topic.
   *
   * @throws Rejection if not, or if it cannot be decoded
   */
  public <T> T open(Topic<T> expected, Bytes expectedSigner) {
    Rejection.require(
        signer.equals(expectedSigner), Reason.FOREIGN, "the signer may not write this topic");
    return open(expected);
  }

  /**
   * The message, with no look at the signature: for routing, and for records already checked.
   *
   * @throws Rejection if it cannot be decoded
   */
  public <T> T peek(Topic<T> expected) {
    Rejection.require(topic.equals(expected), Reason.FOREIGN, "the record is from another topic");
    protocol();
    try {
      return expected.codec().decode(body, schema);
    } catch (MalformedException e) {
      throw new Rejection(Reason.UNDECODABLE, String.valueOf(e.getMessage()));
    }
  }

  /**
   * Checks that this key signed the record, for a reader that has looked at the message already.
   *
   * @throws Rejection if it did not
   */
  public void requireSignedBy(Bytes key) {
    Rejection.require(signer.equals(key), Reason.FOREIGN, "the signer may not write this record");
    Rejection.require(isSigned(), Reason.BAD_SIGNATURE, "the signature does not match the record");
  }

  /** Whether the record is of the rounds or the groups topic, which share one message. */
  public boolean isRoundRecord() {
    return topic.equals(Topic.ROUNDS) || topic.equals(Topic.GROUPS);
  }

  /** The same as {@link #open(Topic, Bytes)}, for a record of the rounds or the groups topic. */
  public RoundRecord openRoundRecord(Bytes operator) {
    return open(topic.equals(Topic.GROUPS) ? Topic.GROUPS : Topic.ROUNDS, operator);
  }

  /** The same as {@link #peek}, for a record of the rounds or the groups topic. */
  public RoundRecord peekRoundRecord() {
    return peek(topic.equals(Topic.GROUPS) ? Topic.GROUPS : Topic.ROUNDS);
  }

  /**
   * The first version of the protocol that writes this record's schema.
   *
   * @throws Rejection if this release does not know the schema. Avro could often read it all the
   *     same, but would drop in silence what a later version has added
   */
  public Protocol protocol() {
    return Catalogue.versionOf(topic.name(), schema)
        .orElseThrow(
            () ->
                new Rejection(
                    Reason.UNKNOWN_SCHEMA,
                    "a record of the "
                        + topic
                        + " topic has a schema that this release does not know"));
  }

  /**
   * Checks that the record is written as a run of this version writes it.
   *
   * @throws Rejection if it is not
   */
  public void requireProtocol(Protocol version) {
    if (topic
        .schemaUnder(version)
        .filter(wanted -> wanted.fingerprint().equals(schema.fingerprint()))
        .isEmpty()) {
      throw new Rejection(
          Reason.FOREIGN,
          "the record is of protocol " + protocol() + ", and its run of " + version);
    }
  }

  /**
   * Whether {@link #signer} signed it. A true signature is verified once, so one thread can do that
   * ahead of another that opens the record.
   */
  public boolean isSigned() {
    if (!verified && SigningKey.verifies(signer, digest, signature)) {
      verified = true;
    }
    return verified;
  }

  /** The topic that it was read from or is meant for. */
  public Topic<?> topic() {
    return topic;
  }

  /** The schema that the body was written with. */
  public KnownSchema schema() {
    return schema;
  }

  /** The message in Avro's binary encoding. */
  public Bytes body() {
    return body;
  }

  /** The Ed25519 key that claims to have signed it. */
  public Bytes signer() {
    return signer;
  }

  /** The signature over {@link #digest}. */
  public Bytes signature() {
    return signature;
  }

  /** What is signed, and what other records refer to this one by. */
  public Bytes digest() {
    return digest;
  }
}
