package io.hushgrid.series;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A unit of power, energy, price or temperature.
 *
 * @param quantity What it measures.
 * @param factor What one of it is in kW, kWh or whole currency per kWh.
 * @param name The unit, as users read it.
 * @param offset What is added after the factor, for temperatures.
 */
public record Unit(Quantity quantity, double factor, String name, double offset) {
  private static final Pattern DEGREES =
      Pattern.compile(
          "(?:(?:[°º]|(?<!\\p{L})(?i:deg(?:rees)?)) ?_?|^|[(\\[_])([CFK])(?:$|[)\\]])|(?i:(celsius|fahrenheit|kelvin))");
  // Its parts may stand apart, as in "k Wh" and "kW·h".
  // A word of its own, or the end of a name in camel case. W/m2 and kWp are no power.
  private static final Pattern WATTS =
      Pattern.compile(
          "(?:(?<!\\p{L})|(?<=\\p{Ll})(?=\\p{Lu}))(?i:(?:(k|m|g|kilo|mega|giga)(?:(?<=[koa])[ _-]|[ _-](?=wh))?)?(?:w|watts?)([ _-]?hours?|h[re]?|[ _·.*-]hr?(?!\\d))?(/h)?)(?![\\p{Ll}]|\\p{Lu}(?!\\p{Ll})| ?/ ?m)");
  private static final Pattern MONEY =
      Pattern.compile(
          "(?i)(?:/|per|pro|\\p{Sc}|eur|usd|gbp|chf|nok|sek|dkk|pln|czk|huf|aud|cad|ct|cents?)[ _(\\[]*$|price|preis|pri[sx]|cost|tarif");
  private static final Pattern HUNDREDTHS =
      Pattern.compile(
          "(?:(?<!\\p{L})|(?<=\\p{Ll})(?=\\p{Lu}))(?iu:c|ct|cts|(?:euro?)?cents?|c€|¢|p|pence|[øöo]re|rp|snt|gr)\\.?[ _]*(?i:/|per|pro)?[ _]*$");

  private static final Pattern LONE_W = Pattern.compile("(?i)(?<![\\p{L}\\d])w(?![\\p{L}]| ?/ ?m)");
  private static final Pattern OF_POWER =
      Pattern.compile(
          "(?i)(?<!\\p{L})(ac|dc|pv|p|l\\d|avg|mean|max|sum|total|net|in|out|grid|solar|import|export)(?!\\p{L})"
              + "|power|leistung|vermogen|puissance|potencia|potenza|effekt");
  private static final Pattern RUN_TOGETHER =
      Pattern.compile(
          "(?i)(?<=\\p{L}{3})([kmg]wh?)(?!\\p{L}| ?/ ?m)|(?<!\\p{L})([kmg]wh)(?=\\p{L})");

  /** A unit whose zero is the quantity's own. */
  public Unit(Quantity quantity, double factor, String name) {
    this(quantity, factor, name, 0);
  }

  /**
   * The unit that a text names. Letters such as C and K mean a temperature only where one is
   * wanted.
   */
  public static @Nullable Unit in(String text, Quantity wanted) {
    Matcher degrees = DEGREES.matcher(text.strip());
    if (wanted != Quantity.TEMPERATURE || !degrees.find()) {
      return in(text);
    }
    return switch (Character.toUpperCase(
        degrees.group(degrees.group(1) == null ? 2 : 1).charAt(0))) {
      case 'F' -> new Unit(wanted, 5.0 / 9, "°F", -160.0 / 9);
      case 'K' -> new Unit(wanted, 1, "K", -273.15);
      default -> of(wanted);
    };
  }

  /** The quantity's own unit. */
  public static Unit of(Quantity quantity) {
    return new Unit(quantity, 1, quantity.unit());
  }

  /** The last unit that a header or a title names, if any. */
  public static @Nullable Unit in(String header) {
    String text = header.length() > 1000 ? header.substring(0, 1000) : header;
    Unit unit = null;
    Matcher watts = WATTS.matcher(text);
    while (watts.find()) {
      // A lone W is as often a region or an initial, unless it closes the name or a bracket.
      if (watts.group().length() > 1 || text.substring(watts.end()).matches("(?s)|[\\])].*")) {
        unit = at(text.substring(0, watts.start()), watts);
      }
    }
    return unit;
  }

  /**
   * A unit that is no word of its own at the end of a name, as in W_ac or TOTALKWH. A lone W counts
   * only beside a word that speaks of power.
   */
  public static @Nullable Unit withinName(String name) {
    Matcher joined = RUN_TOGETHER.matcher(name);
    if (joined.find()) {
      return in(name.substring(0, joined.start()) + " " + joined.group());
    }
    return LONE_W.matcher(name).find() && OF_POWER.matcher(name).find() ? in("W") : null;
  }

  private static Unit at(String before, Matcher watts) {
    String prefix =
        watts.group(1) == null
            ? ""
            : watts.group(1).substring(0, 1).toUpperCase(Locale.ROOT).replace('K', 'k');
    double kilos =
        switch (prefix) {
          case "k" -> 1;
          case "M" -> 1e3;
          case "G" -> 1e6;
          default -> 1e-3;
        };
    if (watts.group(2) == null || watts.group(3) != null) {
      return new Unit(Quantity.POWER, kilos, prefix + "W");
    }
    if (HUNDREDTHS.matcher(before).find()) {
      return new Unit(Quantity.PRICE, 0.01 / kilos, "cents per " + prefix + "Wh");
    }
    return MONEY.matcher(before).find()
        ? new Unit(Quantity.PRICE, 1 / kilos, "per " + prefix + "Wh")
        : new Unit(Quantity.ENERGY, kilos, prefix + "Wh");
  }

  /** Whether a series of a quantity can be made from values in this unit. */
  public boolean suits(Quantity wanted) {
    return quantity.gives(wanted);
  }
}
