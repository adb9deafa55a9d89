package io.hushgrid.service;

import io.hushgrid.protocol.identity.PublicKeys;
import io.hushgrid.protocol.kafka.ClientSettings;
import io.hushgrid.protocol.kafka.Topics;
import io.hushgrid.protocol.kafka.Wire;
import io.hushgrid.schemas.Catalogue;
import io.hushgrid.schemas.SchemaIds;
import io.hushgrid.schemas.registry.RegistryIds;
import io.hushgrid.schemas.registry.RegistrySettings;
import io.hushgrid.series.BadInputException;
import io.quarkus.runtime.Startup;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.util.Optional;
import org.eclipse.microprofile.config.Config;

/** Makes the protocol's plain objects from the settings, for a service to inject. */
@Singleton
class Wiring {
  @Produces
  @Singleton
  ClientSettings clients(Config config) {
    return new ClientSettings(Settings.kafka(config));
  }

  @Produces
  @Singleton
  Topics topics(ServiceSettings settings) {
    try {
      return new Topics(settings.topicPrefix().orElse(Topics.DEFAULT_PREFIX));
    } catch (IllegalArgumentException e) {
      throw Settings.refusal("topic-prefix", "is not usable: " + e.getMessage());
    }
  }

  @Produces
  @Singleton
  @Startup
  SchemaIds schemaIds(Config config, ServiceSettings settings, Topics topics) {
    Optional<RegistrySettings> registry;
    try {
      registry = RegistrySettings.of(Optional.empty(), Settings.kafka(config));
    } catch (IllegalArgumentException e) {
      throw new BadInputException("kafka." + RegistrySettings.URL + ": " + e.getMessage(), e);
    }
    return registry
        .map(named -> RegistryIds.connect(named, topics.prefix(), settings.data()))
        .orElse(Catalogue.IDS);
  }

  /** Its {@code trust()} reads the revocation list afresh, so ask it for each run. */
  @Produces
  @Singleton
  PublicKeys publicKeys(ServiceSettings settings) {
    return new PublicKeys(
        Settings.required(settings.publicKeys(), "keys.public", "the folder of public keys"),
        settings.requireFresh().orElse(false));
  }

  @Produces
  @Singleton
  Wire wire(Topics topics, SchemaIds ids) {
    return new Wire(topics, ids);
  }
}
