package io.hushgrid.schemas;

/** Where the schema ids of the wire format come from: the built-in catalogue, or a registry. */
public interface SchemaIds {
  /** The id under which one of a topic's schemas is written. */
  int idOf(Topic<?> topic, KnownSchema schema);

  /**
   * The schema behind an id.
   *
   * @throws UnknownSchemaException if there is no such id
   */
  KnownSchema schemaOf(int id);
}
