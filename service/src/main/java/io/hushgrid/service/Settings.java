package io.hushgrid.service;

import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.protocol.identity.KeyFiles;
import io.hushgrid.protocol.identity.Party;
import io.hushgrid.series.BadInputException;
import io.quarkus.runtime.configuration.DurationConverter;
import jakarta.inject.Singleton;
import java.nio.file.Path;
import java.time.Duration;
import java.time.format.DateTimeParseException;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.eclipse.microprofile.config.Config;

/** A service's settings under {@code hushgrid.} and {@code kafka.}. A refusal names the setting. */
@Singleton
public class Settings {
  private static final String OWN = "hushgrid.";
  private static final String KAFKA = "kafka.";

  private final Config config;

  /** Reads from Quarkus's sources: system properties, the environment and files. */
  public Settings(Config config) {
    this.config = config;
  }

  /** The setting {@code hushgrid.NAME}, unless it is absent or empty. */
  public Optional<String> text(String name) {
    return config.getOptionalValue(OWN + name, String.class);
  }

  /** A file or folder. */
  public Optional<Path> path(String name) {
    return text(name).map(Path::of);
  }

  /** A file or folder without which the service cannot start. */
  public Path requiredPath(String name, String meaning) {
    return path(name).orElseThrow(() -> refusal(name, "is not set; it names " + meaning));
  }

  /** This service's signing key. */
  public SigningKey signingKey(Party party) {
    return KeyFiles.readSigningKey(
        requiredPath("keys.secret", "the file of the " + party.label() + "'s signing key"), party);
  }

  /** A switch that is off unless set. */
  public boolean isOn(String name) {
    String value = text(name).orElse("false");
    if (!value.equals("true") && !value.equals("false")) {
      throw refusal(name, "is true or false, not '" + value + "'");
    }
    return value.equals("true");
  }

  /** A whole number from 1. */
  public int count(String name, int otherwise) {
    Optional<String> value = text(name);
    if (value.isPresent() && !value.get().matches("[1-9][0-9]{0,8}")) {
      throw refusal(name, "is a whole number from 1 to 999999999, not '" + value.get() + "'");
    }
    return value.map(Integer::parseInt).orElse(otherwise);
  }

  /** A version of the protocol, which is 1 unless set. */
  public int protocol(String name) {
    String value = text(name).orElse("1");
    if (!value.equals("1") && !value.equals("2")) {
      throw refusal(name, "is 1 or 2, not '" + value + "'");
    }
    return Integer.parseInt(value);
  }

  /** A length of time, such as {@code 90s}, {@code 2d} or {@code PT15M}. */
  public Duration duration(String name, Duration otherwise) {
    try {
      Duration value = text(name).map(DurationConverter::parseDuration).orElse(otherwise);
      if (value.isNegative() || value.isZero()) {
        throw refusal(name, "must be longer than zero");
      }
      return value;
    } catch (IllegalArgumentException | DateTimeParseException e) {
      throw refusal(name, "is a length of time such as 90s, 15m or 2d");
    }
  }

  /** Every {@code kafka.*} setting, without that prefix. */
  public Map<String, String> kafka() {
    Map<String, String> found = new TreeMap<>();
    for (String name : config.getPropertyNames()) {
      if (name.startsWith(KAFKA)) {
        // An empty value counts: it is how Kafka is told to turn some things off.
        found.put(
            name.substring(KAFKA.length()), config.getOptionalValue(name, String.class).orElse(""));
      }
    }
    if (found.getOrDefault("bootstrap.servers", "").isBlank()) {
      throw new BadInputException(
          "kafka.bootstrap.servers (KAFKA_BOOTSTRAP_SERVERS) is not set; it names the brokers");
    }
    return found;
  }

  /** A refusal of {@code hushgrid.NAME}, which also gives its name in the environment. */
  public static BadInputException refusal(String name, String problem) {
    String variable = (OWN + name).toUpperCase(Locale.ROOT).replaceAll("[.-]", "_");
    return new BadInputException(OWN + name + " (" + variable + ") " + problem);
  }
}
