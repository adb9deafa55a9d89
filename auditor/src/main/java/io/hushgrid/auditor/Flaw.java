package io.hushgrid.auditor;

import io.hushgrid.protocol.crypto.Hash;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.series.Wording;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Why an audit does not hold. A reason is a template with {@code %s} for each value, so that what a
 * dishonest record holds is shown in one way, and never becomes part of a template.
 */
final class Flaw extends RuntimeException {
  private static final long serialVersionUID = 1L;

  Flaw(String why, Object... values) {
    super(words(why, values), null, false, false);
  }

  static void require(boolean holds, String why, Object... values) {
    if (!holds) {
      throw new Flaw(why, values);
    }
  }

  /** Something that the records must have given by now. */
  static <T> T requirePresent(@Nullable T value, String why, Object... values) {
    if (value == null) {
      throw new Flaw(why, values);
    }
    return value;
  }

  /** Fills a template. A key is shown as its fingerprint, and a number may be any at all. */
  static String words(String template, Object... values) {
    return String.format(Locale.ROOT, template, Stream.of(values).map(Flaw::show).toArray());
  }

  private static Object show(Object value) {
    if (value instanceof Double number && Math.abs(number) < 1e15) {
      return Wording.number(number);
    }
    return value instanceof Bytes key ? Hash.fingerprint(key) : value;
  }
}
