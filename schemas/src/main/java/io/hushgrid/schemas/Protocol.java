package io.hushgrid.schemas;

/** The versions of the protocol. A run's announcement fixes one for all of the run's records. */
public final class Protocol {
  /** What release 0.1.0 speaks: one hash chain on the rounds topic. */
  public static final int FIRST = 1;

  /** Masks that are bound to both partners, and a hash chain for each group. */
  public static final int LATEST = 2;

  private Protocol() {}

  /**
   * Returns a version that this release speaks.
   *
   * @throws IllegalArgumentException for any other
   */
  public static int check(int version) {
    if (version < FIRST || version > LATEST) {
      throw new IllegalArgumentException("the protocol is 1 or 2, not " + version);
    }
    return version;
  }
}
