package io.hushgrid.auditor;

import io.hushgrid.protocol.Envelope;
import io.hushgrid.result.RunResult;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Verdict;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What an audit found.
 *
 * @param run The run as its records tell it, as far as they were read; null if none announced it.
 * @param operator The key that signed the announcement; empty if there was none.
 * @param outcome The digest of the record that ended the run; empty if none was reached.
 * @param pins The keys that the audit insisted on.
 * @param counts How much of each kind was verified.
 * @param verified The same, and the checks of the plan, in words.
 * @param failure The first thing that fails; null if the audit holds.
 */
public record AuditReport(
    @Nullable RunResult run,
    Bytes operator,
    Bytes outcome,
    Pins pins,
    Map<String, Long> counts,
    List<String> verified,
    @Nullable Failure failure) {
  /**
   * The first thing that fails.
   *
   * @param position The record's position in the transcript, from 1; 0 if the fault is not in a
   *     record.
   * @param topic Its topic; empty if it could not be read.
   * @param digest Its digest; empty if it could not be read.
   * @param why What is wrong.
   */
  public record Failure(long position, String topic, Bytes digest, String why) {
    private static final int MOST_CHARACTERS = 600;

    /** A reason may quote a record, so it loses whatever a terminal would act on. */
    public Failure {
      int kept = Math.min(MOST_CHARACTERS, why.codePointCount(0, why.length()));
      why = why.substring(0, why.offsetByCodePoints(0, kept)).replaceAll("[\\p{Cc}\\p{Cf}]", "?");
    }

    static Failure at(long position, Envelope record, String why) {
      return new Failure(position, record.topic().name(), record.digest(), why);
    }

    static Failure outside(String why) {
      return new Failure(0, "", Bytes.EMPTY, why);
    }

    /** The record and the reason, in one line. */
    public String describe() {
      return topic.isEmpty()
          ? why
          : Flaw.words("record %s (%s, digest %s): %s", position, topic, digest, why);
    }
  }

  /** Whether every check passed. */
  public boolean holds() {
    return failure == null;
  }

  /** The record for the audits topic. */
  public Verdict verdict(String runId, Instant now) {
    return verdict(runId, outcome, now);
  }

  /** The same on an outcome that is known, though an audit that fails early does not reach it. */
  Verdict verdict(String runId, Bytes known, Instant now) {
    return new Verdict(runId, known, holds(), failure == null ? null : failure.describe(), now);
  }

  AuditReport verifying(List<String> more) {
    List<String> all = Stream.concat(verified.stream(), more.stream()).toList();
    return new AuditReport(run, operator, outcome, pins, counts, all, failure);
  }

  /** The same report, failing for a reason that lies in no record. */
  AuditReport failing(String why) {
    return new AuditReport(run, operator, outcome, pins, counts, verified, Failure.outside(why));
  }
}
