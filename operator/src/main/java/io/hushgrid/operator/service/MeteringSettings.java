package io.hushgrid.operator.service;

import io.hushgrid.service.Settings;
import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithConverter;
import java.time.Duration;
import java.util.Optional;

/** When the operator asks what was drawn. docs/settings.md describes each. */
@ConfigMapping(prefix = "hushgrid.metering")
public interface MeteringSettings {
  @WithConverter(Settings.OnOrOff.class)
  Optional<Boolean> enabled();

  @WithConverter(Settings.LengthOfTime.class)
  Optional<Duration> step();

  @WithConverter(Settings.LengthOfTime.class)
  Optional<Duration> delay();
}
