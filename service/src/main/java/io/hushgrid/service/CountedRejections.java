package io.hushgrid.service;

import static java.util.Objects.requireNonNull;

import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.Rejections;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Singleton;
import java.util.EnumMap;
import java.util.Map;
import org.jboss.logging.Logger;

/** Counts records that are set aside, by reason. Anyone can cause one, so they log at debug. */
@Singleton
class CountedRejections implements Rejections {
  private static final Logger LOG = Logger.getLogger(CountedRejections.class);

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
  }
}
