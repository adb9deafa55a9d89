package io.hushgrid.operator.service.queue;

import static java.util.Objects.requireNonNull;

import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.crypto.Hash;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.MalformedException;
import io.hushgrid.schemas.StoredFormat;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.UnknownVersionException;
import io.hushgrid.schemas.message.Bookmark;
import io.hushgrid.schemas.message.Ended;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.RequestRecord;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * A copy of the index on disk, so that a start need not read the whole requests topic. The topic
 * stays the truth: a copy that is lost, damaged or of another topic costs only time.
 */
final class IndexFile {
  private static final Logger LOG = Logger.getLogger(IndexFile.class);
  private static final StoredFormat<SavedIndex> FORMAT =
      new StoredFormat<>(SavedIndex.class, "run-index", 1, StoredFormat.Header.FRAME);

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
      List<SavedRun> runs) {}

  record Landmark(long number, long offset) {}

  record SavedRun(
      String id,
      long number,
      String name,
      Instant submittedAt,
      Horizon horizon,
      Method method,
      String status,
      @Nullable Double cost,
      boolean dryRun,
      Bytes key,
      Bytes request,
      long offset) {
    static SavedRun of(RunIndex.EndedRun run) {
      RunSummary line = run.summary();
      return new SavedRun(
          line.id(),
          line.number(),
          line.name(),
          line.submittedAt(),
          line.horizon(),
          line.method(),
          line.status(),
          line.cost(),
          line.dryRun(),
          run.idempotency().key(),
          run.idempotency().request(),
          run.offset());
    }

    RunIndex.EndedRun ended() {
      return new RunIndex.EndedRun(
          new RunSummary(
              id, number, name, submittedAt, horizon, method, RunStage.ENDED, status, cost, dryRun),
          new Idempotency(key, request),
          offset);
    }
  }

  private final Path file;
  private final Journal journal;
  private final Bytes operator;
  private long savedSequence;

  IndexFile(Path folder, Journal journal, Bytes operator) {
    this.file = folder.resolve("run-index");
    this.journal = journal;
    this.operator = operator;
  }

  /**
   * Fills an empty index from the copy, if there is a true one, and gives the offset to read on
   * from.
   */
  long restore(RunIndex index) {
    SavedIndex saved;
    try {
      saved = FORMAT.read(checked(Files.readAllBytes(file)));
    } catch (NoSuchFileException e) {
      return 0;
    } catch (IOException | MalformedException | UnknownVersionException e) {
      LOG.warnf("Reading every request, since %s cannot be used: %s", file, e.getMessage());
      return 0;
    }
    Optional<Envelope> last =
        recordAt(saved.offset).filter(record -> record.digest().equals(saved.digest));
    Optional<Envelope> adopted =
        saved.lastAdoptedOffset < 0 ? Optional.empty() : recordAt(saved.lastAdoptedOffset);
    if (last.isEmpty() || (saved.lastAdoptedOffset >= 0 && adopted.isEmpty())) {
      LOG.warnf("Reading every request, since %s is of another topic or key", file);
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

  private Optional<Envelope> recordAt(long offset) {
    Bookmark place = new Bookmark(Topic.REQUESTS.name(), 0, offset);
    List<Envelope> found = new ArrayList<>();
    AtomicBoolean passed = new AtomicBoolean();
    try (Journal.Reader reader = journal.read(List.of(place))) {
      reader.catchUp(
          (record, at) -> {
            passed.set(true);
            if (at == offset && record.open(Topic.REQUESTS, operator).event() instanceof Ended) {
              found.add(record);
            }
          },
          passed::get);
    }
    return found.stream().findFirst();
  }

  /** Writes a copy if one is due, after the end of a run has been applied. */
  void save(RunIndex index, Envelope ended, long offset) {
    if (index.sequence() - savedSequence < RECORDS_BETWEEN_COPIES
        || !index.openRequests().isEmpty()) {
      return;
    }
    savedSequence = index.sequence();
    byte[] bytes = FORMAT.write(index.copy(offset, ended.digest()));
    try {
      Files.createDirectories(requireNonNull(file.toAbsolutePath().getParent()));
      Path draft = Files.write(file.resolveSibling("run-index.partial"), bytes);
      Files.write(draft, checksumOf(bytes).toArray(), StandardOpenOption.APPEND);
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      LOG.warnf("Cannot write %s, so the next start will take longer: %s", file, e);
    }
  }

  private static byte[] checked(byte[] stored) {
    byte[] bytes = Arrays.copyOf(stored, Math.max(0, stored.length - 32));
    if (!checksumOf(bytes)
        .equals(Bytes.adopt(Arrays.copyOfRange(stored, bytes.length, stored.length)))) {
      throw new MalformedException("it is damaged");
    }
    return bytes;
  }

  private static Bytes checksumOf(byte[] bytes) {
    return Hash.of("hushgrid/run-index/v1").add(Bytes.copyOf(bytes)).finish();
  }
}
