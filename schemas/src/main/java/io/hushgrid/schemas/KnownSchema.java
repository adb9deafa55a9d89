package io.hushgrid.schemas;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.security.NoSuchAlgorithmException;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;

/**
 * A schema with the fingerprint that signatures cover.
 *
 * @param schema The schema.
 * @param fingerprint The SHA-256 of its Parsing Canonical Form, so the same under every registry.
 */
public record KnownSchema(Schema schema, Bytes fingerprint) {
  /** Fingerprints a schema. */
  public static KnownSchema of(Schema schema) {
    try {
      return new KnownSchema(
          schema, Bytes.adopt(SchemaNormalization.parsingFingerprint("SHA-256", schema)));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has SHA-256", e);
    }
  }

  /** Loads an {@code .avsc} resource that lies beside a class. */
  public static KnownSchema load(Class<?> neighbour, String resource) {
    try (InputStream in = requireNonNull(neighbour.getResourceAsStream(resource), resource)) {
      return of(new Schema.Parser().parse(in));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
