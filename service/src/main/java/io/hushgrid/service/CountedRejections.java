package io.hushgrid.service;

import static java.util.Objects.requireNonNull;

import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.Rejections;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Readiness;
import org.jboss.logging.Logger;

/**
 * Counts records that are set aside, by reason. Anyone can cause one, so they log at debug. A
 * schema that this release does not know may mean that it needs an upgrade, so that also shows in
 * the log and in health.
 */
@Singleton
class CountedRejections implements Rejections {
  private static final Logger LOG = Logger.getLogger(CountedRejections.class);

  private static final Duration BETWEEN_WARNINGS = Duration.ofMinutes(1);

  private final AtomicReference<Instant> warnedAt = new AtomicReference<>(Instant.EPOCH);
  private final Map<Reason, Counter> counters = new EnumMap<>(Reason.class);

  CountedRejections(MeterRegistry registry) {
    // All exist from the start, so that an alert on their rate sees the first one.
    for (Reason reason : Reason.values()) {
      counters.put(
          reason,
          Counter.builder("hushgrid.rejected.records")
              .description("Records that were set aside")
              .tag("reason", reason.label())
              .register(registry));
    }
  }

  @Override
  public void count(Rejection rejection) {
    requireNonNull(counters.get(rejection.reason())).increment();
    LOG.debugf("Set a record aside: %s", rejection.getMessage());
    if (rejection.reason() == Reason.UNKNOWN_SCHEMA) {
      Instant now = Instant.now();
      Instant before = requireNonNull(warnedAt.get());
      if (now.isAfter(before.plus(BETWEEN_WARNINGS)) && warnedAt.compareAndSet(before, now)) {
        LOG.warnf(
            "Set a record aside: %s. If the deployment has a later release, upgrade this service",
            rejection.getMessage());
      }
    }
  }

  /** It stays up, since anyone who can write to a topic could otherwise take the service out. */
  @Produces
  @Singleton
  @Readiness
  HealthCheck schemas() {
    return () ->
        HealthCheckResponse.named("schemas")
            .withData(
                "recordsOfUnknownSchemas",
                (long) requireNonNull(counters.get(Reason.UNKNOWN_SCHEMA)).count())
            .up()
            .build();
  }
}
