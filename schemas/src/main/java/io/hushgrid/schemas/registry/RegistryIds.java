package io.hushgrid.schemas.registry;

import static java.util.Objects.requireNonNull;

import io.hushgrid.schemas.Catalogue;
import io.hushgrid.schemas.KnownSchema;
import io.hushgrid.schemas.MalformedException;
import io.hushgrid.schemas.SchemaIds;
import io.hushgrid.schemas.Topic;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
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
  private final Map<String, Integer> latest = new HashMap<>();
  private final Set<String> fetchedVersions = new HashSet<>();
  private final long usableAt;
  private long quietUntil;
  private @Nullable RegistryException outage;

  RegistryIds(
      RegistrySettings settings, String prefix, Optional<Path> cacheFile, LongSupplier nanoTime) {
    this.api = new RegistryApi(settings);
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
   * @throws RegistryException if the registry fails, and some id is not known from before
   */
  public static SchemaIds connect(
      RegistrySettings settings, String prefix, Optional<Path> dataDirectory) {
    return new RegistryIds(
        settings,
        prefix,
        dataDirectory.map(directory -> directory.resolve("schema-ids.json")),
        System::nanoTime);
  }

  private boolean register() {
    boolean news = false;
    RegistryException failure = null;
    for (String topic : Catalogue.topics()) {
      String subject = subject(topic);
      for (KnownSchema schema : Catalogue.versions(topic)) {
        try {
          news |= failure == null && cache.put(subject, schema, api.idOf(subject, schema.schema()));
        } catch (RegistryException e) {
          failure = e;
        }
        Optional<Integer> id = cache.idOf(subject, schema);
        if (id.isEmpty()) {
          throw requireNonNull(failure);
        }
        latest.put(topic, id.get());
      }
    }
    if (failure != null) {
      LOG.warn("Going on with the schema ids known from before: {}", failure.getMessage());
    }
    if (news) {
      cache.save();
    }
    return news;
  }

  private String subject(String topic) {
    return prefix + topic + "-value";
  }

  @Override
  public int idOf(Topic<?> topic) {
    while (usableAt - System.nanoTime() > 0 && !Thread.currentThread().isInterrupted()) {
      LockSupport.parkNanos(usableAt - System.nanoTime());
    }
    return requireNonNull(latest.get(topic.name()), topic.name());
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
            () -> new MalformedException("the registry has no usable schema with id " + id));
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
