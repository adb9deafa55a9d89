package io.hushgrid.agent.service;

import io.hushgrid.schemas.Protocol;
import io.hushgrid.service.Settings;
import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithConverter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;

/** The agent service's own settings. docs/settings.md describes each. */
@ConfigMapping(prefix = "hushgrid.agent")
public interface AgentSettings {
  Optional<Path> fleet();

  Optional<String> topicPrefix();

  Optional<String> methods();

  @WithConverter(Settings.Count.class)
  Optional<Integer> leastCohort();

  @WithConverter(Settings.Count.class)
  Optional<Integer> leastNeighbours();

  @WithConverter(Settings.LengthOfTime.class)
  Optional<Duration> clockReach();

  @WithConverter(Settings.Count.class)
  Optional<Integer> runsPerDay();

  @WithConverter(Settings.Count.class)
  Optional<Integer> questionsPerDay();

  @WithConverter(Settings.Count.class)
  Optional<Integer> cohortsPerRun();

  @WithConverter(Settings.ProtocolVersion.class)
  Optional<Protocol> leastProtocol();

  @WithConverter(Settings.LengthOfTime.class)
  Optional<Duration> stayStep();

  @WithConverter(Settings.LengthOfTime.class)
  Optional<Duration> sendDelay();

  Optional<String> leastSharePercent();

  @WithConverter(Settings.LengthOfTime.class)
  Optional<Duration> step();

  @WithConverter(Settings.LengthOfTime.class)
  Optional<Duration> alignment();

  @WithConverter(Settings.LengthOfTime.class)
  Optional<Duration> leastHorizon();

  @WithConverter(Settings.OnOrOff.class)
  Optional<Boolean> candidates();

  @WithConverter(Settings.OnOrOff.class)
  Optional<Boolean> driverWins();

  @WithConverter(Settings.OnOrOff.class)
  Optional<Boolean> metering();

  @WithConverter(Settings.LengthOfTime.class)
  Optional<Duration> meteringStep();

  @WithConverter(Settings.LengthOfTime.class)
  Optional<Duration> meteringDelay();
}
