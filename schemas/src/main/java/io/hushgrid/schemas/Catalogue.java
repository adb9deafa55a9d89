package io.hushgrid.schemas;

import java.util.List;
import java.util.Optional;

/**
 * Every schema version that Hushgrid has written, with the id that it has when there is no
 * registry. Stored records depend on these entries: add to them, and never change or remove one.
 */
public final class Catalogue {
  private static final List<Entry> ENTRIES =
      List.of(
          entry(1, "rounds", 1),
          entry(2, "enrolments", 1),
          entry(3, "shares", 1),
          entry(4, "sums", 1),
          entry(5, "cuts", 1),
          entry(6, "plans", 1),
          entry(7, "requests", 1),
          entry(8, "audits", 1),
          entry(9, "telemetry", 1),
          entry(10, "rounds", 2),
          new Entry(10, "groups", Protocol.V2, load("rounds", 2)),
          entry(11, "enrolments", 2),
          entry(12, "shares", 2),
          entry(13, "sums", 2),
          entry(14, "cuts", 2),
          entry(15, "requests", 2),
          entry(16, "nodes", 2),
          entry(17, "rounds", 3),
          new Entry(17, "groups", Protocol.V3, load("rounds", 3)),
          entry(18, "enrolments", 3),
          entry(19, "sums", 3),
          entry(20, "requests", 3),
          entry(21, "deliveries", 3));

  /** The built-in ids. */
  public static final SchemaIds IDS =
      new SchemaIds() {
        @Override
        public int idOf(Topic<?> topic, KnownSchema schema) {
          return find(topic.name(), schema)
              .orElseThrow(() -> new IllegalArgumentException("the schema is not one of " + topic))
              .id;
        }

        @Override
        public KnownSchema schemaOf(int id) {
          for (Entry entry : ENTRIES) {
            if (entry.id == id) {
              return entry.schema;
            }
          }
          throw new UnknownSchemaException(
              "schema id "
                  + id
                  + " is not built in; was the record written by a later release, or with a registry?");
        }
      };

  private Catalogue() {}

  /** The schema with this fingerprint, if it is one of ours. */
  public static Optional<KnownSchema> find(Bytes fingerprint) {
    return ENTRIES.stream()
        .map(Entry::schema)
        .filter(schema -> schema.fingerprint().equals(fingerprint))
        .findFirst();
  }

  /** The name of every topic that has a schema. */
  public static List<String> topics() {
    return ENTRIES.stream().map(Entry::topic).distinct().toList();
  }

  /** Every version of a topic's schema, oldest first. */
  public static List<KnownSchema> versions(String topic) {
    return ENTRIES.stream().filter(entry -> entry.topic.equals(topic)).map(Entry::schema).toList();
  }

  /** The version that a schema is of a topic's, if it is one. */
  public static Optional<Protocol> versionOf(String topic, KnownSchema schema) {
    return find(topic, schema).map(Entry::version);
  }

  /** A topic's latest schema up to a version, if it had one by then. */
  static Optional<KnownSchema> upTo(String topic, Protocol version) {
    return ENTRIES.stream()
        .filter(entry -> entry.topic.equals(topic) && version.includes(entry.version))
        .reduce((older, newer) -> newer)
        .map(Entry::schema);
  }

  private static Optional<Entry> find(String topic, KnownSchema schema) {
    return ENTRIES.stream()
        .filter(
            entry ->
                entry.topic.equals(topic)
                    && entry.schema.fingerprint().equals(schema.fingerprint()))
        .findFirst();
  }

  private static Entry entry(int id, String topic, int version) {
    return new Entry(id, topic, Protocol.of(version), load(topic, version));
  }

  private static KnownSchema load(String name, int version) {
    return KnownSchema.load(Catalogue.class, name + ".v" + version + ".avsc");
  }

  private record Entry(int id, String topic, Protocol version, KnownSchema schema) {}
}
