package io.hushgrid.schemas.registry;

import io.hushgrid.schemas.KnownSchema;
import java.util.Optional;

/**
 * Ids from a registry for schemas that are not in the catalogue, such as those of a host's own
 * topics. One thread at a time may use it.
 */
public final class SubjectIds {
  private final RegistryApi api;
  private final IdCache cache;

  /** Asks the registry nothing yet. */
  public SubjectIds(RegistrySettings settings) {
    api = new RegistryApi(settings, System::nanoTime);
    cache = new IdCache(settings.url(), Optional.empty());
  }

  /**
   * Finds or registers the schema of a topic's values.
   *
   * @throws RegistryException if the registry fails
   */
  public int register(String topic, KnownSchema schema) {
    int id = api.idOf(topic + "-value", schema.schema());
    cache.put(topic + "-value", schema, id);
    return id;
  }

  /**
   * The schema behind an id; empty if the registry has no usable one.
   *
   * @throws RegistryException if the registry cannot say
   */
  public Optional<KnownSchema> schemaOf(int id) {
    if (id >= 0 && cache.schemaOf(id).isEmpty()) {
      api.byId(id).ifPresent(cache::put);
    }
    return cache.schemaOf(id);
  }
}
