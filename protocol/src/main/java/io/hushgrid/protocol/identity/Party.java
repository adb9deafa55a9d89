package io.hushgrid.protocol.identity;

import java.util.Locale;

/** Whose a key is. Key files say so, which keeps one party from starting with another's key. */
public enum Party {
  AUTHORITY,
  OPERATOR,
  AGGREGATOR,
  AUDITOR,
  AGENT;

  /** The name in files and commands. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
