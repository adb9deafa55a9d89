package io.hushgrid.agent.host;

import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.cohort.Cohort;
import io.hushgrid.protocol.identity.Credentials;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.SignedRunKey;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Verifies each partner's run key once for a run, however many hosted agents mask with it and in
 * however many cohorts. It is safe to share between threads.
 */
final class RunKeyChecks {
  private record Claim(Bytes member, SignedRunKey runKey) {}

  private final Bytes announcement;

  // Only true keys get in, so certified members bound its size.
  private final Set<Claim> verified = ConcurrentHashMap.newKeySet();

  RunKeyChecks(Bytes announcement) {
    this.announcement = announcement;
  }

  /** Throws a {@link Rejection} unless the member signed its key for this run. */
  void check(Cohort.Member member) {
    Claim claim = new Claim(member.key(), member.runKey());
    if (!verified.contains(claim)) {
      Credentials.checkRunKey(claim.member, claim.runKey, announcement);
      verified.add(claim);
    }
  }
}
