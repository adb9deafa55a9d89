package io.hushgrid.service;

import io.hushgrid.protocol.identity.KeyFileException;
import io.hushgrid.protocol.identity.PublicKeys;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;

/** Shows when the revocation list expires, so that an alert can come before it does. */
@Singleton
public class RevocationsMetric {
  private final MeterRegistry registry;
  private final PublicKeys keys;

  RevocationsMetric(MeterRegistry registry, PublicKeys keys) {
    this.registry = registry;
    this.keys = keys;
  }

  /** Adds the gauge, for a service that judges certificates. */
  public void register() {
    Gauge.builder("hushgrid.revocations.fresh.seconds", this::secondsLeft)
        .description(
            "Time until the revocation list expires; negative once it has, or while it is unusable")
        .register(registry);
  }

  private double secondsLeft() {
    try {
      Instant expiresAt = keys.revocations().expiresAt();
      return expiresAt == null
          ? Double.POSITIVE_INFINITY
          : (double) Duration.between(Instant.now(), expiresAt).toSeconds();
    } catch (KeyFileException e) {
      return -1;
    }
  }
}
