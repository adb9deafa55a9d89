package io.hushgrid.operator.service;

import io.hushgrid.schemas.Protocol;
import io.hushgrid.service.Settings;
import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithConverter;
import java.time.Duration;
import java.util.Optional;

/** The operator service's own settings. docs/settings.md describes each. */
@ConfigMapping(prefix = "hushgrid.operator")
public interface OperatorSettings {
  @WithConverter(Settings.ProtocolVersion.class)
  Optional<Protocol> protocol();

  @WithConverter(Settings.LengthOfTime.class)
  Optional<Duration> timeLimit();

  @WithConverter(Settings.LengthOfTime.class)
  Optional<Duration> enrolmentDeadline();

  @WithConverter(Settings.LengthOfTime.class)
  Optional<Duration> roundDeadline();

  Optional<String> zone();

  @WithConverter(Settings.Count.class)
  Optional<Integer> queue();

  Optional<String> auditors();

  @WithConverter(Settings.LengthOfTime.class)
  Optional<Duration> verdictDeadline();

  Optional<String> openadrProgram();

  Optional<String> peers();

  Optional<String> loginClientId();

  Optional<String> loginClientSecret();

  Optional<String> loginScope();
}
