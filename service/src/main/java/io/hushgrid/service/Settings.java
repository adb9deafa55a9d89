package io.hushgrid.service;

import io.hushgrid.schemas.Protocol;
import io.hushgrid.series.BadInputException;
import io.quarkus.runtime.configuration.DurationConverter;
import io.smallrye.config.ConfigValidationException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.microprofile.config.Config;
import org.eclipse.microprofile.config.spi.Converter;
import org.jspecify.annotations.Nullable;

/**
 * What the services' settings have in common: stricter readings than Quarkus's own, and refusals.
 */
public final class Settings {
  private static final String KAFKA = "kafka.";

  private static final Pattern UNREADABLE =
      Pattern.compile(
          "property hushgrid\\.(\\S+) with the config value (\".*\") .* \\(it (is .*)\\)",
          Pattern.DOTALL);

  private Settings() {}

  /** A whole number from 1. */
  public static final class Count implements Converter<Integer> {
    private static final long serialVersionUID = 1L;

    @Override
    public @Nullable Integer convert(String text) {
      return read(text, "[1-9][0-9]{0,8}", "a whole number from 1 to 999999999", Integer::valueOf);
    }
  }

  /** A version of the protocol. */
  public static final class ProtocolVersion implements Converter<Protocol> {
    private static final long serialVersionUID = 1L;

    @Override
    public @Nullable Protocol convert(String text) {
      return read(text, "[123]", "1, 2 or 3", number -> Protocol.of(Integer.parseInt(number)));
    }
  }

  /** True or false. Quarkus would take a misspelt word for false. */
  public static final class OnOrOff implements Converter<Boolean> {
    private static final long serialVersionUID = 1L;

    @Override
    public @Nullable Boolean convert(String text) {
      return read(text, "true|false", "true or false", Boolean::valueOf);
    }
  }

  /** A length of time above zero, such as {@code 90s}, {@code 2d} or {@code PT15M}. */
  public static final class LengthOfTime implements Converter<Duration> {
    private static final long serialVersionUID = 1L;

    @Override
    public @Nullable Duration convert(String text) {
      return read(
          text,
          "[^-]*[1-9][^-]*",
          "a length of time above zero, such as 90s, 15m or 2d",
          DurationConverter::parseDuration);
    }
  }

  private static <T> @Nullable T read(
      String text, String pattern, String wanted, Function<String, T> parser) {
    if (text.isEmpty()) {
      return null;
    }
    String advice = "(it is " + wanted + ")";
    if (!text.matches(pattern)) {
      throw new IllegalArgumentException(advice);
    }
    try {
      return parser.apply(text);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(advice, e);
    }
  }

  /**
   * Every {@code kafka.*} setting, without that prefix. Their names are Kafka's, so none is mapped.
   */
  static Map<String, String> kafka(Config config) {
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

  /** A file or folder without which the service cannot start. */
  public static Path required(Optional<Path> given, String name, String meaning) {
    return given.orElseThrow(() -> refusal(name, "is not set; it names " + meaning));
  }

  /** The first fault that Quarkus found in the settings, in the words of any other refusal. */
  static BadInputException refusal(ConfigValidationException faults) {
    String fault = faults.getProblem(0).getMessage();
    Matcher parts = UNREADABLE.matcher(fault);
    return parts.find()
        ? refusal(parts.group(1), parts.group(3) + ", not " + parts.group(2))
        : new BadInputException(fault);
  }

  /** A refusal of {@code hushgrid.NAME}, which also gives its name in the environment. */
  public static BadInputException refusal(String name, String problem) {
    String variable = ("hushgrid." + name).toUpperCase(Locale.ROOT).replaceAll("[.-]", "_");
    return new BadInputException("hushgrid." + name + " (" + variable + ") " + problem);
  }
}
