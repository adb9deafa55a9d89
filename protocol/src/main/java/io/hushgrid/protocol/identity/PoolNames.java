package io.hushgrid.protocol.identity;

import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.regex.Pattern;

/**
 * A pool's name, and its block's id, which is the name and a random suffix. Results show the id, so
 * people know whom to call. A pool whose key is replaced keeps its name and gets a new id.
 */
public final class PoolNames {
  private static final Pattern PLAIN = Pattern.compile("[a-z0-9][a-z0-9-]{0,39}");

  private static final Pattern SUFFIX = Pattern.compile("-[0-9a-f]{12}$");

  private PoolNames() {}

  /** Whether a pool may be certified under this name. */
  public static boolean isPlain(String name) {
    return PLAIN.matcher(name).matches();
  }

  /**
   * The name, once it is checked.
   *
   * @throws IllegalArgumentException if it is not plain
   */
  public static String requirePlain(String name) {
    if (!isPlain(name)) {
      throw new IllegalArgumentException(
          "a pool's name has 1 to 40 lower-case letters, digits and hyphens, and does not begin with a hyphen");
    }
    return name;
  }

  /** The name of the pool whose block has this id. */
  public static String of(String block) {
    return SUFFIX.matcher(block).replaceFirst("");
  }

  static String newBlockId(String name, SecureRandom random) {
    return name + "-" + HexFormat.of().toHexDigits(random.nextLong(), 12);
  }
}
