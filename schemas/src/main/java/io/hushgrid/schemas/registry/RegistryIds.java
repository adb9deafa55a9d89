package io.hushgrid.schemas.registry;

import static java.util.Objects.requireNonNull;

import io.hushgrid.schemas.Catalogue;
import io.hushgrid.schemas.KnownSchema;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.SchemaIds;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.UnknownSchemaException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Schema ids from a registry. Those of our own schemas are fetched at the start, so a run asks the
 * registry nothing. Safe to share between threads.
 *
 * <p>An id that the registry does not have makes us fetch every new version of our subjects, which
 * then answers for all unknown ids for a {@link #QUIET} time. A writer lets as much time pass
 * before it uses an id that it has just learnt, so its records are not among those.
 */
public final class RegistryIds implements SchemaIds {
  static final Duration QUIET = Duration.ofSeconds(1);

  private static final Logger LOG = LoggerFactory.getLogger(RegistryIds.class);
  private static final int MAX_SCHEMAS = 1000;

  private final RegistryApi api;
  private final IdCache cache;
  private final String prefix;
  private final LongSupplier nanoTime;

  private final Set<String> fetchedVersions = new HashSet<>();
  private volatile long usableAt;
  private long quietUntil;
  private @Nullable RegistryException outage;

  RegistryIds(
      RegistrySettings settings, String prefix, Optional<Path> cacheFile, LongSupplier nanoTime) {
    this.api = new RegistryApi(settings, nanoTime);
    this.cache = new IdCache(settings.url(), cacheFile);
    this.prefix = prefix;
    this.nanoTime = nanoTime;
    boolean news = register();
    quietUntil = nanoTime.getAsLong();
    usableAt = System.nanoTime() + (news ? QUIET.toNanos() : 0);
  }

  /**
   * Finds or registers every schema under the subject {@code <prefix><topic>-value}.
   *
   * @param dataDirectory Where to keep the ids, so that the next start can do without the registry.
   * @throws RegistryException if the registry fails, and some id of protocol 1 is not known from
   *     before
   */
  public static SchemaIds connect(
      RegistrySettings settings, String prefix, Optional<Path> dataDirectory) {
    return new RegistryIds(
        settings,
        prefix,
        dataDirectory.map(directory -> directory.resolve("schema-ids.json")),
        System::nanoTime);
  }

  /** A registry that refuses a later version must not stop a party that speaks only the first. */
  private boolean register() {
    boolean news = false;
    RegistryException failure = null;
    for (Protocol version : Protocol.SPOKEN) {
      for (String topic : Catalogue.topics()) {
        for (KnownSchema schema : Catalogue.versions(topic)) {
          if (!Catalogue.versionOf(topic, schema).orElseThrow().equals(version)) {
            continue;
          }
          try {
            news |= failure == null && register(topic, schema);
          } catch (RegistryException e) {
            failure = e;
          }
          if (version.equals(Protocol.OLDEST) && cache.idOf(subject(topic), schema).isEmpty()) {
            throw requireNonNull(failure);
          }
        }
      }
    }
    if (failure != null) {
      LOG.warn("Going on with the schema ids that are known: {}", failure.getMessage());
    }
    if (news) {
      cache.save();
    }
    return news;
  }

  private boolean register(String topic, KnownSchema schema) {
    return cache.put(subject(topic), schema, api.idOf(subject(topic), schema.schema()));
  }

  private synchronized void registerLate(String topic, KnownSchema schema) {
    if (register(topic, schema)) {
      usableAt = System.nanoTime() + QUIET.toNanos();
      cache.save();
    }
  }

  private String subject(String topic) {
    return prefix + topic + "-value";
  }

  /**
   * {@inheritDoc}
   *
   * @throws RegistryException if the registry did not take the schema at the start, and still does
   *     not
   */
  @Override
  public int idOf(Topic<?> topic, KnownSchema schema) {
    String subject = subject(topic.name());
    if (cache.idOf(subject, schema).isEmpty()) {
      registerLate(topic.name(), schema);
    }
    while (usableAt - System.nanoTime() > 0 && !Thread.currentThread().isInterrupted()) {
      LockSupport.parkNanos(usableAt - System.nanoTime());
    }
    return cache.idOf(subject, schema).orElseThrow();
  }

  /**
   * {@inheritDoc}
   *
   * @throws RegistryException if the id is new to us, and the registry cannot say what it is
   */
  @Override
  public KnownSchema schemaOf(int id) {
    return cache
        .schemaOf(id)
        .or(() -> inquire(id))
        .orElseThrow(
            () -> new UnknownSchemaException("the registry has no usable schema with id " + id));
  }

  private synchronized Optional<KnownSchema> inquire(int id) {
    if (id < 0 || cache.schemaOf(id).isPresent()) {
      return cache.schemaOf(id);
    }
    if (nanoTime.getAsLong() - quietUntil >= 0) {
      int known = cache.size();
      try {
        ask(id);
        outage = null;
      } catch (RegistryException e) {
        outage = e;
        quietUntil = nanoTime.getAsLong() + QUIET.toNanos();
      }
      if (cache.size() > known) {
        cache.save();
      }
    }
    if (outage != null) {
      throw outage;
    }
    return cache.schemaOf(id);
  }

  private void ask(int id) {
    if (cache.size() < MAX_SCHEMAS) {
      api.byId(id).ifPresent(cache::put);
    }
    if (cache.schemaOf(id).isPresent()) {
      return;
    }
    long began = nanoTime.getAsLong();
    for (String topic : Catalogue.topics()) {
      for (int version : api.versions(subject(topic))) {
        if (!fetchedVersions.contains(topic + " " + version)) {
          api.version(subject(topic), version).ifPresent(cache::put);
          fetchedVersions.add(topic + " " + version);
        }
      }
    }
    // Only what was registered before the listing began is sure to be in it. A registry so slow
    // that this leaves no quiet time still gets some, or a reader would do nothing but ask.
    long ended = nanoTime.getAsLong();
    quietUntil = ended + Math.max(QUIET.toNanos() - (ended - began), ended - began);
  }
}
