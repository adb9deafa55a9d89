package io.hushgrid.auditor;

import io.hushgrid.schemas.Bytes;
import java.time.Duration;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What an audit insists on. Where a key is null it believes the records, and reports the key that
 * it relied on.
 *
 * @param authority The key that must have certified the agents.
 * @param operator The key that must have signed the run.
 * @param aggregator The key that must have signed its sums, and its reports of missing members.
 * @param leastDeadline Under protocol 2, how long members must have had to answer before a block
 *     may be left out as missing. Under protocol 3, the same for enrolment.
 * @param isRevoked Whether the authority has revoked a block, so that a first cohort need not hold
 *     it.
 */
public record Pins(
    @Nullable Bytes authority,
    @Nullable Bytes operator,
    @Nullable Bytes aggregator,
    Duration leastDeadline,
    Predicate<String> isRevoked) {
  /** Pins that know of no revoked block. */
  public Pins(
      @Nullable Bytes authority,
      @Nullable Bytes operator,
      @Nullable Bytes aggregator,
      Duration leastDeadline) {
    this(authority, operator, aggregator, leastDeadline, block -> false);
  }

  /** The least deadline of an audit that names no other. */
  public static final Duration LEAST_DEADLINE = Duration.ofSeconds(10);

  /** Believes the keys that the run names. */
  public static final Pins NONE = new Pins(null, null, null, LEAST_DEADLINE);
}
