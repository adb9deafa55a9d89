package io.hushgrid.operator.service.queue;

import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A run's id is its number, by which an old run is found quickly, and a random part that no other
 * deployment repeats.
 */
final class RunIds {
  private static final Pattern ID = Pattern.compile("(\\d{1,15})-[0-9a-f]{16}");
  private static final SecureRandom RANDOM = new SecureRandom();

  private RunIds() {}

  static String create(long number) {
    return number + "-" + HexFormat.of().toHexDigits(RANDOM.nextLong());
  }

  static OptionalLong numberOf(String id) {
    Matcher parts = ID.matcher(id);
    return parts.matches() ? OptionalLong.of(Long.parseLong(parts.group(1))) : OptionalLong.empty();
  }
}
