package io.hushgrid.series.document;

import io.hushgrid.series.BadInputException;
import io.hushgrid.series.InputLimits;
import io.hushgrid.series.Wording;
import io.hushgrid.series.time.Stamp;
import java.text.Normalizer;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A place in a document: what stands there, if anything, and how to name it in a refusal. */
public final class Value {
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(?:\\d++\\.?\\d*+|\\.\\d++)(?:[eE][+-]?\\d++)?");

  private final String file;
  private final String owner;
  private final String field;
  private final Node node;

  Value(String file, String owner, String field, Node node) {
    this.file = file;
    this.owner = owner;
    this.field = field;
    this.node = node;
  }

  /** This value as part of something with a name, such as "agent home-1", for refusals. */
  public Value of(String name) {
    return new Value(file, owner.isEmpty() ? name : owner + ", " + name, "", node);
  }

  /** The line on which it starts; for an absent value, that of the object that lacks it. */
  public int line() {
    return node.line();
  }

  /** Its owner and its field, without file and line. */
  public String name() {
    return owner.isEmpty() || field.isEmpty() ? owner + field : owner + ", " + field;
  }

  /** A refusal of this value. The problem should end with its mend. */
  public BadInputException refuse(String problem) {
    return new BadInputException(say(problem));
  }

  /** What some work gives. A refusal of that work becomes one of this value. */
  public <T> T onBehalf(Supplier<T> work) {
    try {
      return work.get();
    } catch (BadInputException e) {
      throw refuse(String.valueOf(e.getMessage()));
    }
  }

  /** A message about this value, with its file, line and name in front. */
  public String say(String message) {
    return file + ", line " + line() + (name().isEmpty() ? "" : ", " + name()) + ": " + message;
  }

  /** Whether it is given, and not null. */
  public boolean isPresent() {
    return !(node instanceof Node.Empty);
  }

  /** Whether it is absent or null, and so takes its default. A key left blank is an oversight. */
  public boolean isLeftOut() {
    return node instanceof Node.Empty empty && !empty.blank();
  }

  /** Whether it is a list. */
  public boolean isList() {
    return node instanceof Node.Sequence;
  }

  /** Whether it is an object. */
  public boolean isObject() {
    return node instanceof Node.Mapping;
  }

  /** The value under a key of this object, which may be absent. */
  public Value get(String key) {
    Node child = entries().get(key);
    String path = field.isEmpty() ? Wording.plain(key) : field + "." + Wording.plain(key);
    return new Value(file, owner, path, child == null ? new Node.Empty(line(), false) : child);
  }

  /** Whether this object has a key, even with nothing after it. */
  public boolean has(String key) {
    return entries().containsKey(key);
  }

  /** The keys of this object, in their order. */
  public List<String> keys() {
    return List.copyOf(entries().keySet());
  }

  /** Refuses an object with any other key than these. */
  public Value allow(String... keys) {
    List<String> known = Arrays.asList(keys);
    for (String key : entries().keySet()) {
      if (!known.contains(key)) {
        throw get(key).refuse("unknown key; " + Wording.suggest(key, known));
      }
    }
    return this;
  }

  /** The items of this list. */
  public List<Value> items() {
    if (!(node instanceof Node.Sequence list)) {
      throw expected("a list");
    }
    return list.items().stream().map(item -> new Value(file, owner, field, item)).toList();
  }

  /** What a reader makes of it, or null where it is not given. */
  public <T> @Nullable T optional(Function<Value, T> reader) {
    return isPresent() ? reader.apply(this) : null;
  }

  /** The text, as it was written. */
  public String text() {
    return scalar("a text");
  }

  /** A text that is fit to name something, with its accents composed. */
  public String id() {
    String id = scalar("a name");
    if (id.isBlank() || id.length() > InputLimits.MAX_ID_LENGTH) {
      throw refuse("give a name of 1 to " + InputLimits.MAX_ID_LENGTH + " characters");
    }
    return Normalizer.normalize(id, Normalizer.Form.NFC);
  }

  /** A finite number. */
  public double number() {
    String text = scalar("a number").strip();
    if (!NUMBER.matcher(text).matches()) {
      throw expected("a finite number such as 7.4");
    }
    double number = Double.parseDouble(text);
    if (Math.abs(number) > InputLimits.MAX_MAGNITUDE) {
      throw refuse(Wording.plain(text) + " is beyond the limit of 1e12; check its unit");
    }
    return number + 0.0;
  }

  /** A finite number, or the fallback where none is given. */
  public double number(double fallback) {
    return isLeftOut() ? fallback : number();
  }

  /** A number that is 0 or more. */
  public double nonNegative() {
    double number = number();
    if (number < 0) {
      throw refuse(Wording.number(number) + " is negative; give 0 or more");
    }
    return number;
  }

  /** A number that is 0 or more, or the fallback where none is given. */
  public double nonNegative(double fallback) {
    return isLeftOut() ? fallback : nonNegative();
  }

  /** True or false; false where nothing is given. */
  public boolean flag() {
    return isPresent()
        && switch (scalar("true or false").toLowerCase(Locale.ROOT)) {
          case "true", "yes", "on" -> true;
          case "false", "no", "off" -> false;
          default -> throw expected("true or false");
        };
  }

  /** The zone that this text names. */
  public ZoneId zone() {
    try {
      return ZoneId.of(text().strip());
    } catch (DateTimeException e) {
      return ZoneId.getAvailableZoneIds().stream()
          .filter(text().strip()::equalsIgnoreCase)
          .map(ZoneId::of)
          .findAny()
          .orElseThrow(() -> expected("a zone such as Europe/Berlin, UTC or +01:00"));
    }
  }

  /**
   * The time that this text gives. In the hour that comes twice, summer time is meant.
   *
   * @param zone the zone of a time that names none; null if it must name one
   */
  public ZonedDateTime time(@Nullable ZoneId zone) {
    String wanted = "a time such as 2024-05-12T18:30+02:00";
    Stamp stamp = Stamp.parse(scalar(wanted));
    LocalDateTime local = stamp == null ? null : stamp.certain();
    if (stamp == null || local == null) {
      throw expected(stamp == null ? wanted : wanted + ", as day and month are ambiguous here");
    }
    ZoneId own = stamp.zone() == null ? zone : stamp.zone();
    if (own == null) {
      throw expected(wanted + ", with its offset, or name a zone");
    }
    if (stamp.hasTime() && own.getRules().getValidOffsets(local).isEmpty()) {
      throw expected("a time that the clocks of " + own + " do not skip");
    }
    return local.atZone(own);
  }

  /** A refusal that says what should stand here, and what does. */
  public BadInputException expected(String wanted) {
    if (!isPresent()) {
      return refuse("missing; give " + wanted);
    }
    String other = isList() ? "a list" : "an object";
    String found = node instanceof Node.Scalar scalar ? Wording.quote(scalar.text()) : other;
    return refuse("found " + found + "; give " + wanted);
  }

  private String scalar(String wanted) {
    if (node instanceof Node.Scalar scalar) {
      return scalar.text();
    }
    throw expected(wanted);
  }

  private Map<String, Node> entries() {
    if (node instanceof Node.Mapping mapping) {
      return mapping.entries();
    }
    throw expected("an object of keys and values");
  }
}
