package io.hushgrid.auditor;

import io.hushgrid.schemas.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * The keys that an audit insists on. Where one is null it believes the records, and reports the key
 * that it relied on.
 *
 * @param authority The key that must have certified the agents.
 * @param operator The key that must have signed the run.
 */
public record Pins(@Nullable Bytes authority, @Nullable Bytes operator) {
  /** Believes the keys that the run names. */
  public static final Pins NONE = new Pins(null, null);
}
