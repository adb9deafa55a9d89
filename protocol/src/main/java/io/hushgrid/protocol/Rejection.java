package io.hushgrid.protocol;

/** A record breaks a named rule. The reader counts it and sets it aside, or refuses the run. */
public final class Rejection extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final Reason reason;

  /** Names the rule and says, from public data alone, how it was broken. */
  public Rejection(Reason reason, String detail) {
    super(reason.label() + ": " + detail, null, false, false);
    this.reason = reason;
  }

  /** Throws unless the rule holds. */
  public static void require(boolean holds, Reason reason, String detail) {
    if (!holds) {
      throw new Rejection(reason, detail);
    }
  }

  /** The rule that was broken. */
  public Reason reason() {
    return reason;
  }
}
