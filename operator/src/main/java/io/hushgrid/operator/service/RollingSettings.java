package io.hushgrid.operator.service;

import io.hushgrid.service.Settings;
import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithConverter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;

/** When the operator plans by itself. docs/settings.md describes each. */
@ConfigMapping(prefix = "hushgrid.rolling")
public interface RollingSettings {
  Optional<Path> grid();

  @WithConverter(Settings.LengthOfTime.class)
  Optional<Duration> step();

  @WithConverter(Settings.LengthOfTime.class)
  Optional<Duration> every();

  @WithConverter(Settings.LengthOfTime.class)
  Optional<Duration> lead();

  @WithConverter(Settings.Count.class)
  Optional<Integer> periods();
}
