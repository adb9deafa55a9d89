package io.hushgrid.agent.service;

import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.BadInputException;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One load of NDJSON, taken a batch of lines at a time and in their order. A refused line changes
 * nothing.
 */
final class BulkLoad {
  /** The load stops after this many refusals, which bounds its answer. */
  static final int MOST_REFUSED = 10_000;

  private final AgentChanges changes;
  private final HostWrites writes;
  private final Horizon likely;
  private final List<Runnable> batch = new ArrayList<>();
  private final List<RefusedLine> refused = new ArrayList<>();
  private int added;
  private int changed;
  private int removed;

  /**
   * What a load did, all of which is on disk.
   *
   * @param stoppedAfterLine The last line that was read, if too many were refused to go on.
   */
  public record LoadResult(
      int added,
      int changed,
      int removed,
      List<RefusedLine> refused,
      @Nullable Integer stoppedAfterLine) {}

  /** A line that changed nothing, counted from 1. */
  public record RefusedLine(int line, @Nullable String id, String problem) {}

  BulkLoad(AgentChanges changes, HostWrites writes, Horizon likely) {
    this.changes = changes;
    this.writes = writes;
    this.likely = likely;
  }

  LoadResult load(InputStream body) throws IOException {
    InputStream in = new BufferedInputStream(body);
    int number = 0;
    byte[] line = nextLine(in);
    for (; line != null && refused.size() < MOST_REFUSED; line = nextLine(in)) {
      number++;
      if (!new String(line, StandardCharsets.ISO_8859_1).isBlank()) {
        check(number, line);
      }
      if (batch.size() == HostWrites.BATCH) {
        apply();
      }
    }
    apply();
    refused.sort(Comparator.comparingInt(RefusedLine::line));
    return new LoadResult(added, changed, removed, refused, line == null ? null : number);
  }

  /** Bytes, so that a line in another encoding is refused and not mangled. */
  static byte @Nullable [] nextLine(InputStream in) throws IOException {
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    int next = in.read();
    for (; next >= 0 && next != '\n'; next = in.read()) {
      line.write(next);
    }
    return next < 0 && line.size() == 0 ? null : line.toByteArray();
  }

  private void check(int number, byte[] text) {
    unlessRefused(
        number,
        null,
        () -> {
          HouseholdLine line = HouseholdLine.parse(text);
          unlessRefused(
              number,
              line.id(),
              () -> {
                Runnable change = changeOf(line);
                batch.add(() -> unlessRefused(number, line.id(), change));
              });
        });
  }

  private Runnable changeOf(HouseholdLine line) {
    if (line.removes()) {
      return () -> removed += changes.remove(line.id()) ? 1 : 0;
    }
    AgentChanges.Wanted wanted =
        AgentChanges.Wanted.checked(line.id(), line.pool(), line.document(), likely);
    return () -> {
      if (changes.put(wanted)) {
        added++;
      } else {
        changed++;
      }
    };
  }

  private void unlessRefused(int number, @Nullable String id, Runnable step) {
    try {
      step.run();
    } catch (BadInputException | ChangeRefusal e) {
      refused.add(new RefusedLine(number, id, String.valueOf(e.getMessage())));
    }
  }

  private void apply() {
    writes.run(() -> batch.forEach(Runnable::run));
    batch.clear();
  }
}
