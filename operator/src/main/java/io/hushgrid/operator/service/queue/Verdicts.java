package io.hushgrid.operator.service.queue;

import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Verdict;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * The latest verdict on each run from the auditors that this operator was told to believe. It never
 * audits itself. Safe to share between threads.
 */
public final class Verdicts {
  private final Set<Bytes> auditors;
  private final int rememberedRuns;
  private final Map<String, Signed> latest = new LinkedHashMap<>();

  /**
   * A verdict whose signature has been checked.
   *
   * @param auditor The key that signed it.
   * @param verdict What it says.
   */
  public record Signed(Bytes auditor, Verdict verdict) {}

  /** Keeps verdicts from these keys, on so many of the runs that were audited last. */
  public Verdicts(Set<Bytes> auditors, int rememberedRuns) {
    this.auditors = Set.copyOf(auditors);
    this.rememberedRuns = rememberedRuns;
  }

  /** Whether anyone's verdict would count. */
  public boolean hasAuditors() {
    return !auditors.isEmpty();
  }

  /**
   * Takes a record of the audits topic.
   *
   * @throws Rejection if it is not a believed auditor's
   */
  public synchronized void observe(Envelope record) {
    Rejection.require(
        auditors.contains(record.signer()), Reason.FOREIGN, "the signer is not a known auditor");
    Verdict verdict = record.open(Topic.AUDITS);
    Signed before = latest.get(verdict.runId());
    // Going by the signed time keeps a copy of an old verdict from hiding a newer one.
    if (before == null || verdict.auditedAt().isAfter(before.verdict.auditedAt())) {
      latest.remove(verdict.runId());
      latest.put(verdict.runId(), new Signed(record.signer(), verdict));
    }
    if (latest.size() > rememberedRuns) {
      latest.remove(latest.keySet().iterator().next());
    }
  }

  /** The latest verdict on a run. */
  public synchronized Optional<Signed> on(String runId) {
    return Optional.ofNullable(latest.get(runId));
  }
}
