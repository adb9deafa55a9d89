package io.hushgrid.operator.service.queue;

import io.hushgrid.protocol.Envelope;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Purpose;
import io.hushgrid.schemas.StoredFormat;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Ended;
import io.hushgrid.schemas.message.RequestRecord;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jboss.logging.Logger;

/**
 * A copy of the index on disk, so that a start need not read the whole requests topic. The topic
 * stays the truth: a copy that is lost, damaged or of another topic costs only time.
 */
final class IndexFile {
  private static final Logger LOG = Logger.getLogger(IndexFile.class);
  private static final StoredFormat<SavedIndex> FORMAT =
      new StoredFormat<>(SavedIndex.class, "run-index", 2, StoredFormat.Header.FRAME);

  /** A copy is written once so many records have come since the last. */
  private static final int RECORDS_BETWEEN_COPIES = 32;

  record SavedIndex(
      long offset,
      Bytes digest,
      long sequence,
      long lastNumber,
      long forgottenUpTo,
      long lastAdoptedOffset,
      List<Landmark> landmarks,
      List<RunIndex.EndedRun> runs) {}

  record Landmark(long number, long offset) {}

  private final CheckedFile<SavedIndex> file;
  private final PastRuns past;
  private long savedSequence;

  IndexFile(Path folder, PastRuns past) {
    this.file = new CheckedFile<>(folder.resolve("run-index"), FORMAT);
    this.past = past;
  }

  /**
   * Fills an empty index from the copy, if there is a true one, and gives the offset to read on
   * from.
   */
  long restore(RunIndex index) {
    SavedIndex saved = file.read().orElse(null);
    if (saved == null) {
      return 0;
    }
    Optional<Envelope> last =
        past.endAt(saved.offset).filter(record -> record.digest().equals(saved.digest));
    Optional<Envelope> adopted =
        saved.lastAdoptedOffset < 0 ? Optional.empty() : past.endAt(saved.lastAdoptedOffset);
    if (last.isEmpty() || (saved.lastAdoptedOffset >= 0 && adopted.isEmpty())) {
      LOG.warn("Reading every request, since the file run-index is of another topic or key");
      return 0;
    }
    index.restore(saved, viewOf(last.get()), adopted.map(IndexFile::viewOf).orElse(null));
    savedSequence = saved.sequence;
    return saved.offset + 1;
  }

  private static RunView viewOf(Envelope record) {
    RequestRecord request = record.peek(Topic.REQUESTS);
    return RunView.of(request.runId(), (Ended) request.event());
  }

  /** Writes a copy if one is due, after the end of a run has been applied. */
  void save(RunIndex index, Envelope ended, long offset) {
    if (index.sequence() - savedSequence < RECORDS_BETWEEN_COPIES
        || !index.openRequests().isEmpty()
        || viewOf(ended).purpose() == Purpose.METERING) {
      return;
    }
    savedSequence = index.sequence();
    file.write(index.copy(offset, ended.digest()));
  }
}
