package io.hushgrid.operator.service;

import io.hushgrid.service.Settings;
import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithConverter;
import java.time.Duration;
import java.util.Optional;

/** How the operator reads telemetry. docs/settings.md describes each. */
@ConfigMapping(prefix = "hushgrid.telemetry")
public interface TelemetrySettings {
  @WithConverter(Settings.OnOrOff.class)
  Optional<Boolean> enabled();

  @WithConverter(Settings.LengthOfTime.class)
  Optional<Duration> maxAge();

  @WithConverter(Settings.Count.class)
  Optional<Integer> maxSeries();
}
