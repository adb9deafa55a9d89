package io.hushgrid.auditor;

import io.hushgrid.auditor.AuditReport.Failure;
import io.hushgrid.planning.supply.SolverException;
import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.transcript.RecordSource;
import io.hushgrid.protocol.transcript.TranscriptReader;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.MalformedException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Audits one run at a time. Its memory grows with the agents and the rounds, and not with the
 * shares.
 */
public final class Audit {
  /** How long the master problem may take to confirm a bound, unless another limit is given. */
  public static final Duration DEFAULT_SOLVE_LIMIT = Duration.ofMinutes(10);

  /** The transcript in a run's folder. */
  public static final String TRANSCRIPT = "transcript.avro";

  private static final int BATCH_RECORDS = 512;
  private static final int BATCH_BYTES = 4 << 20;

  private final Pins pins;
  private final Duration solveLimit;

  /** An audit that insists on these keys, and gives each solve this long. */
  public Audit(Pins pins, Duration solveLimit) {
    this.pins = pins;
    this.solveLimit = solveLimit;
  }

  Pins pins() {
    return pins;
  }

  /** Audits the transcript in a folder, and the {@code result.json} beside it if there is one. */
  public AuditReport ofFolder(Path folder) throws IOException {
    return ResultFile.check(folder.resolve(ResultFile.NAME), ofFile(folder.resolve(TRANSCRIPT)));
  }

  /** Audits a transcript file. */
  public AuditReport ofFile(Path transcript) throws IOException {
    try (RecordSource records = new TranscriptReader(Files.newInputStream(transcript))) {
      return of(records);
    }
  }

  /** Audits the records of one run. Each must be in order and in place; it may be repeated. */
  public AuditReport of(RecordSource records) throws IOException {
    return of(records, record -> {});
  }

  /** The same, handing on each record as it is read. */
  AuditReport of(RecordSource records, Consumer<Envelope> copy) throws IOException {
    Findings findings = new Findings();
    Replay replay = new Replay(pins, solveLimit, findings);
    Failure failure = replayAll(records, copy, replay);
    return new AuditReport(
        replay.result(),
        replay.operator(),
        replay.outcome(),
        pins,
        findings.counts(),
        findings.statements(),
        failure);
  }

  private static @Nullable Failure replayAll(
      RecordSource records, Consumer<Envelope> copy, Replay replay) throws IOException {
    long position = 0;
    for (boolean more = true; more; ) {
      List<Envelope> batch = new ArrayList<>();
      String damage = null;
      try {
        more = fill(batch, records);
      } catch (MalformedException e) {
        damage = String.valueOf(e.getMessage());
      }
      batch.forEach(copy);
      // Signatures are most of the work, and an envelope remembers a true one.
      batch.parallelStream().forEach(Envelope::isSigned);
      for (Envelope record : batch) {
        position++;
        try {
          replay.take(record);
        } catch (Flaw | Rejection | SolverException e) {
          return Failure.at(position, record, String.valueOf(e.getMessage()));
        }
      }
      if (damage != null) {
        return new Failure(position + 1, "", Bytes.EMPTY, damage);
      }
    }
    String stop = "the records stop after " + position + ", without ";
    return replay.lacks().map(what -> Failure.outside(stop + what)).orElse(null);
  }

  private static boolean fill(List<Envelope> batch, RecordSource records) throws IOException {
    for (long bytes = 0; batch.size() < BATCH_RECORDS && bytes < BATCH_BYTES; ) {
      Optional<Envelope> record = records.next();
      if (record.isEmpty()) {
        return false;
      }
      batch.add(record.get());
      bytes += record.get().body().length();
    }
    return true;
  }
}
