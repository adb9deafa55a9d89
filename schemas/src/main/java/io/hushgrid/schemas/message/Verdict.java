package io.hushgrid.schemas.message;

import io.hushgrid.schemas.Bytes;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A record of the audits topic: what one auditor found of one run, signed by that auditor.
 *
 * @param runId The run that was audited.
 * @param outcome The digest of the record that ended the run; empty if the auditor found none.
 * @param holds Whether every check passed.
 * @param reason The first record that fails, and why; null when the audit holds.
 * @param auditedAt When the audit ended.
 */
public record Verdict(
    String runId, Bytes outcome, boolean holds, @Nullable String reason, Instant auditedAt)
    implements Message {}
