package io.hushgrid.schemas;

/** Where the schema ids of the wire format come from: the built-in catalogue, or a registry. */
public interface SchemaIds {
  /** The id under which the topic's latest schema is written. */
  int idOf(Topic<?> topic);

  /**
   * The schema behind an id.
   *
   * @throws MalformedException if there is no such id
   */
  KnownSchema schemaOf(int id);
}
