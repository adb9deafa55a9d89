package io.hushgrid.service;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

class SupervisorTest {
  @Test
  void aLoopThatRunsElsewhereHasTheSameMetrics() {
    MeterRegistry registry = new SimpleMeterRegistry();
    Supervisor supervisor = new Supervisor(registry);
    AtomicBoolean ready = new AtomicBoolean();

    supervisor.showReadiness("streams", ready::get);
    supervisor.countFailures("streams").increment();

    Gauge gauge = registry.get("hushgrid.loop.ready").tag("loop", "streams").gauge();
    assertThat(gauge.value()).isZero();
    ready.set(true);
    assertThat(gauge.value()).isOne();
    assertThat(registry.get("hushgrid.loop.failures").tag("loop", "streams").counter().count())
        .isOne();
  }
}
