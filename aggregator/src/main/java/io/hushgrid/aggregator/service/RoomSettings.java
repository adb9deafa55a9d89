package io.hushgrid.aggregator.service;

import io.hushgrid.service.Settings;
import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithConverter;
import java.util.Optional;

/** The aggregator service's own settings. docs/settings.md describes each. */
@ConfigMapping(prefix = "hushgrid.aggregator")
public interface RoomSettings {
  @WithConverter(Settings.Count.class)
  Optional<Integer> earlyMib();
}
