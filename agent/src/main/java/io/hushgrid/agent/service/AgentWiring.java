package io.hushgrid.agent.service;

import io.hushgrid.agent.billing.HomeAccounts;
import io.hushgrid.agent.host.AgentPolicy;
import io.hushgrid.agent.host.FileVault;
import io.hushgrid.agent.host.Vault;
import io.hushgrid.agent.rolling.CarriedDevices;
import io.hushgrid.agent.service.store.HostDatabase;
import io.hushgrid.agent.service.store.PooledHouseholds;
import io.hushgrid.agent.service.store.TopicBacklog;
import io.hushgrid.protocol.identity.AgentKeys;
import io.hushgrid.protocol.identity.PublicKeys;
import io.hushgrid.protocol.kafka.ClientSettings;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.series.BadInputException;
import io.hushgrid.service.ServiceSettings;
import io.hushgrid.service.Settings;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.microprofile.config.Config;

/** Makes the agents' plain objects from the settings. */
@Singleton
class AgentWiring {
  @Produces
  @Singleton
  InstantSource clock() {
    return InstantSource.system();
  }

  @Produces
  @Singleton
  Keyring keyring(ServiceSettings settings, PublicKeys publicKeys) {
    return new Keyring(
        new AgentKeys(
            Settings.required(
                settings.secretKeys(), "keys.secret", "the folder of the agents' keys")),
        publicKeys,
        data(settings));
  }

  /** Its lock is held until the process ends. */
  @Produces
  @Singleton
  Vault vault(ServiceSettings settings) {
    return open(data(settings).resolve("vault"));
  }

  /** It asks for the vault, whose lock keeps a second process out of the data folder. */
  @Produces
  @Singleton
  HostDatabase database(ServiceSettings settings, Vault locked) {
    try {
      return new HostDatabase(data(settings).resolve("pools"));
    } catch (UncheckedIOException e) {
      throw new BadInputException(String.valueOf(e.getMessage()), e);
    }
  }

  @Produces
  @Singleton
  PooledHouseholds households(HostDatabase database) {
    return new PooledHouseholds(database);
  }

  @Produces
  @Singleton
  TopicBacklog backlog(HostDatabase database, Config config, ClientSettings shared) {
    return new TopicBacklog(database, OwnKafka.of(config, shared).isPresent());
  }

  @Produces
  @Singleton
  DeviceStore devices(ServiceSettings settings, AgentSettings own, HostedAgents hosted) {
    WarningLog log = new WarningLog();
    return new DeviceStore(
        open(data(settings).resolve("devices")),
        hosted,
        own.fleet().map(file -> fleet(file, data(settings).resolve("devices"), log)),
        log);
  }

  @Produces
  @Singleton
  CarriedDevices carried(
      DeviceStore stated,
      Vault vault,
      HostedAgents hosted,
      InstantSource clock,
      AgentSettings own) {
    CarriedDevices carried = new CarriedDevices(stated, vault, hosted, clock);
    return own.driverWins().orElse(false) ? carried.lettingDriversWin() : carried;
  }

  @Produces
  @Singleton
  AgentPolicy policy(AgentSettings own) {
    AgentPolicy usual = AgentPolicy.DEFAULT;
    return new AgentPolicy(
        own.methods().map(AgentWiring::methods).orElse(usual.methods()),
        new AgentPolicy.Least(
            own.leastCohort().orElse(usual.least().cohort()),
            own.leastNeighbours().orElse(usual.least().neighbours()),
            own.leastProtocol().orElse(usual.least().protocol()),
            own.leastSharePercent().map(AgentWiring::share).orElse(usual.least().gatewayShare()),
            usual.least().poolAgents()),
        new AgentPolicy.Budget(
            own.runsPerDay().orElse(usual.budget().runsPerDay()),
            own.questionsPerDay().map(Long::valueOf).orElse(usual.budget().questionsPerDay()),
            own.cohortsPerRun().orElse(usual.budget().cohortsPerRun())),
        new AgentPolicy.Horizons(
            own.step().orElse(Duration.ZERO),
            own.alignment().or(own::step).orElse(Duration.ZERO),
            own.leastHorizon().orElse(Duration.ZERO)),
        own.clockReach().orElse(usual.clockReach()),
        own.stayStep().orElse(usual.stayStep()),
        own.candidates().orElse(usual.candidates()),
        new AgentPolicy.Meterings(
            own.metering().orElse(true)
                ? own.meteringStep().orElse(usual.metering().step())
                : Duration.ZERO,
            own.meteringDelay().orElse(usual.metering().delay())));
  }

  private static double share(String percent) {
    if (!percent.matches("\\d{1,2}|100")) {
      throw Settings.refusal("agent.least-share-percent", "is a whole number from 0 to 100");
    }
    return Integer.parseInt(percent) / 100.0;
  }

  private static Set<Method> methods(String labels) {
    return Stream.of(labels.split(",", -1))
        .map(
            label ->
                Stream.of(Method.values())
                    .filter(method -> method != Method.AUTO && method.label().equals(label.strip()))
                    .findAny()
                    .orElseThrow(
                        () ->
                            Settings.refusal(
                                "agent.methods",
                                "lists chain, newton, apm or apm-polyhedral, not '" + label + "'")))
        .collect(Collectors.toSet());
  }

  private static WatchedFleet fleet(Path file, Path folder, WarningLog log) {
    if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
      throw Settings.refusal("agent.fleet", "names " + file + ", which cannot be read");
    }
    return new WatchedFleet(file, folder, log);
  }

  private static Path data(ServiceSettings settings) {
    return Settings.required(settings.data(), "data", "a folder that outlasts this process");
  }

  private static Vault open(Path folder) {
    try {
      return new FileVault(folder);
    } catch (UncheckedIOException e) {
      throw new BadInputException(String.valueOf(e.getMessage()), e);
    }
  }

  @Produces
  @Singleton
  HomeAccounts accounts(Vault vault, HostedAgents hosted, InstantSource clock) {
    return new HomeAccounts(vault, hosted, clock);
  }
}
