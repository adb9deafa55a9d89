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
          entry(9, "telemetry", 1));

  /** The built-in ids. */
  public static final SchemaIds IDS =
      new SchemaIds() {
        @Override
        public int idOf(Topic<?> topic) {
          return latestEntry(topic.name()).id;
        }

        @Override
        public KnownSchema schemaOf(int id) {
          for (Entry entry : ENTRIES) {
            if (entry.id == id) {
              return entry.schema;
            }
          }
          throw new MalformedException(
              "schema id " + id + " is not built in; was the record written with a registry?");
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

  static KnownSchema latest(String topic) {
    return latestEntry(topic).schema;
  }

  private static Entry latestEntry(String topic) {
    return ENTRIES.stream()
        .filter(entry -> entry.topic.equals(topic))
        .reduce((older, newer) -> newer)
        .orElseThrow();
  }

  private static Entry entry(int id, String topic, int version) {
    return new Entry(
        id, topic, KnownSchema.load(Catalogue.class, topic + ".v" + version + ".avsc"));
  }

  private record Entry(int id, String topic, KnownSchema schema) {}
}
