package io.hushgrid.series;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Puts users' text and numbers into messages. */
public final class Wording {
  private static final int MAX_SHOWN = 80;

  private Wording() {}

  /** The text, cut short, with nothing left in it that a terminal or a log would act on. */
  public static String plain(String text) {
    String cut = text.length() > MAX_SHOWN ? text.substring(0, MAX_SHOWN) + "..." : text;
    return cut.replaceAll("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]", "?");
  }

  /** The {@link #plain} text in quotation marks. */
  public static String quote(String text) {
    return '"' + plain(text) + '"';
  }

  /** Up to thirty names, each quoted. */
  public static String list(Collection<String> names) {
    return names.stream().limit(30).map(Wording::quote).collect(Collectors.joining(", "))
        + (names.size() > 30 ? ", ..." : "");
  }

  /** A number to nine digits, with no exponent and no trailing zeros. */
  public static String number(double value) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value).round(new MathContext(9)).stripTrailingZeros().toPlainString()
        : Double.toString(value);
  }

  /** Suggests the choice nearest to a word that is none of them, or else lists them all. */
  public static String suggest(String word, Collection<String> choices) {
    String typed = plain(word).toLowerCase(Locale.ROOT);
    return choices.stream()
        .filter(choice -> isNear(typed, choice.toLowerCase(Locale.ROOT)))
        .min(Comparator.comparingInt(choice -> distance(typed, choice.toLowerCase(Locale.ROOT))))
        .map(choice -> "did you mean " + quote(choice) + "?")
        .orElseGet(() -> "use one of " + list(choices));
  }

  private static boolean isNear(String typed, String choice) {
    return distance(typed, choice) <= Math.max(2, typed.length() / 3)
        || (typed.length() >= 2 && choice.contains(typed));
  }

  // Levenshtein's distance, one row at a time.
  private static int distance(String from, String to) {
    int[] row = IntStream.rangeClosed(0, to.length()).toArray();
    for (int i = 1; i <= from.length(); i++) {
      int diagonal = row[0];
      row[0] = i;
      for (int j = 1; j <= to.length(); j++) {
        int replace = diagonal + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replace, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[to.length()];
  }
}
