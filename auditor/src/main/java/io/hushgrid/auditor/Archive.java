package io.hushgrid.auditor;

import io.hushgrid.protocol.transcript.RecordSource;
import io.hushgrid.protocol.transcript.TranscriptWriter;
import io.hushgrid.schemas.Bytes;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;

/** A folder with the transcript of each run whose audit held. */
public final class Archive {
  private final Path folder;

  /** Makes the folder if need be. */
  public Archive(Path folder) throws IOException {
    this.folder = Files.createDirectories(folder);
    if (!Files.isWritable(folder)) {
      throw new AccessDeniedException(folder.toString());
    }
  }

  boolean holds(String runId, Bytes outcome) {
    return Files.exists(fileOf(runId, outcome));
  }

  /** An operator chooses its runs' ids, and could repeat one or make it a path. */
  private Path fileOf(String runId, Bytes outcome) {
    String name =
        runId.substring(0, Math.min(100, runId.length())).replaceAll("[^a-zA-Z0-9_-]", "_");
    return folder.resolve(name + "." + outcome.hex().substring(0, 16) + ".avro");
  }

  /** Audits the records, and keeps those very ones, durably, if they hold. */
  AuditReport keep(String runId, RecordSource records, Audit audit) throws IOException {
    Path draft = Files.createTempFile(folder, ".unfinished-", ".avro");
    try {
      AuditReport report;
      try (TranscriptWriter transcript = new TranscriptWriter(Files.newOutputStream(draft))) {
        report = audit.of(records, transcript::append);
      }
      if (report.holds()) {
        try (FileChannel written = FileChannel.open(draft, StandardOpenOption.WRITE)) {
          written.force(true);
        }
        Files.move(draft, fileOf(runId, report.outcome()), StandardCopyOption.ATOMIC_MOVE);
      }
      return report;
    } finally {
      Files.deleteIfExists(draft);
    }
  }
}
