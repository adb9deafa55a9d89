package io.hushgrid.protocol;

import java.util.Locale;

/**
 * Why a record was set aside, or why an agent refuses a run. Each name rests on public data alone,
 * but for those of a pool's size.
 */
public enum Reason {
  /** The bytes are not a value of the topic's schema. */
  UNDECODABLE,
  /** The record is of a schema or protocol version that this release does not know. */
  UNKNOWN_SCHEMA,
  /** The record is larger than any that the protocol makes. */
  OVERSIZED,
  /** The signature is absent or false. */
  BAD_SIGNATURE,
  /** The signer, run or partition is not one that this reader serves. */
  FOREIGN,
  /** The same record was seen before. */
  DUPLICATE,
  /** Its round or phase is over. */
  LATE,
  /** It came before its query, and there was no room for it to wait. */
  TOO_EARLY,
  /** A vector does not have the length that its query calls for. */
  WRONG_LENGTH,
  /** The operator's record does not follow from its last one. */
  BROKEN_CHAIN,
  /** The record makes no sense in the run's present phase. */
  OUT_OF_ORDER,
  /** A certificate is not the authority's, or does not list the signer. */
  UNCERTIFIED,
  /** A certificate has expired. */
  CERTIFICATE_EXPIRED,
  /** A certificate has been revoked. */
  REVOKED,
  /** The party requires a fresh revocation list, and its own has expired or has no expiry. */
  REVOCATIONS_STALE,
  /** A run key is not signed by its member for this run. */
  FALSE_RUN_KEY,
  /** A block is in the cohort without one of its members. */
  BLOCK_INCOMPLETE,
  /** A member is in the cohort twice. */
  MEMBER_REPEATED,
  /** The cohort is smaller than the agent allows. */
  COHORT_TOO_SMALL,
  /** The cohort is larger than a sum can hold. */
  COHORT_TOO_LARGE,
  /** The ring has fewer neighbours than the agent allows. */
  TOO_FEW_NEIGHBOURS,
  /** The agent was not set up to allow the method, or the question is not one of that method's. */
  METHOD_NOT_ALLOWED,
  /** The agent was set to refuse the run's version of the protocol. */
  PROTOCOL_NOT_ALLOWED,
  /** The horizon or the run's lifetime is far from the agent's clock. */
  HORIZON_TOO_FAR,
  /** The horizon's step, alignment or length is not one that the host allows. */
  HORIZON_NOT_ALLOWED,
  /** A member lacks the readings for a metered period, or its host meters none. */
  NO_READINGS,
  /** A metered period may have been answered before, and not by this block or from this store. */
  PERIOD_ANSWERED,
  /** A pool has too few households to hide them. */
  TOO_FEW_HOUSEHOLDS,
  /** A pool has more households or more power than it is certified for. */
  OVER_CEILING,
  /** The day's budget of runs is spent. */
  TOO_MANY_RUNS,
  /** The day's budget of questions is spent. */
  TOO_MANY_QUESTIONS,
  /** A round number has been used for another query. */
  ROUND_REUSED,
  /** A query is outside the public bounds. */
  QUERY_OUT_OF_BOUNDS,
  /** A settlement's weights are not a convex mix. */
  NOT_A_MIX;

  /** The name on the wire, in logs and in metrics. */
  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
