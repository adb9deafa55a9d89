package io.hushgrid.cli;

import io.hushgrid.series.BadInputException;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Checks the values of options. A refusal names the option; null is one that was not given. */
final class OptionValues {
  private static final Pattern DURATION = Pattern.compile("(\\d{1,7}(?:\\.\\d+)?) ?(ms|s|m|h)");
  private static final Map<String, Integer> MILLIS =
      Map.of("h", 3_600_000, "m", 60_000, "s", 1_000);

  private OptionValues() {}

  /** Refuses a value that is not above 0, as not being "a power", say. */
  static void requirePositive(String option, @Nullable Double value, String what) {
    if (value != null && !(value > 0 && Double.isFinite(value))) {
      throw new BadInputException(
          option + ": " + value + " is not " + what + "; give a number above 0");
    }
  }

  static void requireFromOneTo(int most, String option, @Nullable Number value) {
    if (value != null && (value.intValue() < 1 || value.intValue() > most)) {
      throw new BadInputException(option + ": give 1 to " + most + ", not " + value);
    }
  }

  /** Makes something of an option's value, and words its maker's refusal as the option's. */
  static <T> T checked(String option, Supplier<T> maker) {
    try {
      return maker.get();
    } catch (IllegalArgumentException e) {
      throw new BadInputException(option + ": " + e.getMessage(), e);
    }
  }

  static Optional<Duration> duration(String option, @Nullable String text) {
    if (text == null) {
      return Optional.empty();
    }
    Matcher parts = DURATION.matcher(text);
    long millis =
        parts.matches()
            ? Math.round(
                Double.parseDouble(parts.group(1)) * MILLIS.getOrDefault(parts.group(2), 1))
            : 0;
    if (millis == 0) {
      throw new BadInputException(
          option
              + ": '"
              + text
              + "' is not a length of time; give one above 0 with its unit, such as 90s, 5m or 1h");
    }
    return Optional.of(Duration.ofMillis(millis));
  }
}
