package io.hushgrid.service;

import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.protocol.identity.KeyFiles;
import io.hushgrid.protocol.identity.Party;
import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithConverter;
import io.smallrye.config.WithName;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** The settings of every service. docs/settings.md describes each. */
@ConfigMapping(prefix = "hushgrid")
public interface ServiceSettings {
  Optional<String> topicPrefix();

  Optional<Path> data();

  @WithName("keys.public")
  Optional<Path> publicKeys();

  @WithName("keys.secret")
  Optional<Path> secretKeys();

  @WithName("keys.require-fresh")
  @WithConverter(Settings.OnOrOff.class)
  Optional<Boolean> requireFresh();

  /** This service's signing key. */
  default SigningKey signingKey(Party party) {
    return KeyFiles.readSigningKey(
        Settings.required(
            secretKeys(), "keys.secret", "the file of the " + party.label() + "'s signing key"),
        party);
  }

  /** A folder for the id of a Kafka Streams instance, which no other instance may use. */
  default Path streamsFolder() {
    try {
      return data().isPresent() ? data().get() : Files.createTempDirectory("hushgrid-streams");
    } catch (IOException e) {
      throw Settings.refusal("data", "is not set, and no temporary folder can be made: " + e);
    }
  }
}
