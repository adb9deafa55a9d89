package io.hushgrid.protocol.cohort;

import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.CohortChunk;
import io.hushgrid.schemas.message.EnrolledBlock;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Splits a cohort into records of a size that Kafka takes, and puts it together again. */
public final class CohortChunks {
  private static final int MEMBERS_PER_CHUNK = 2000;

  private final List<EnrolledBlock> blocks = new ArrayList<>();
  private int nextIndex;
  private int expectedChunks;
  private long members;

  /** The chunks that seal a cohort of these blocks. */
  public static List<CohortChunk> split(List<EnrolledBlock> blocks) {
    List<List<EnrolledBlock>> parts = new ArrayList<>();
    int room = 0;
    for (EnrolledBlock block : blocks) {
      if (room <= 0) {
        parts.add(new ArrayList<>());
        room = MEMBERS_PER_CHUNK;
      }
      parts.get(parts.size() - 1).add(block);
      room -= block.runKeys().size();
    }
    return IntStream.range(0, parts.size())
        .mapToObj(i -> new CohortChunk(i, parts.size(), parts.get(i)))
        .toList();
  }

  /**
   * Takes the next chunk, and returns the cohort if it was the last. Chunk 0 starts afresh.
   *
   * @param digest the digest of the chunk's record
   * @throws Rejection if the chunks are out of order or do not make a cohort
   */
  public Optional<Cohort> add(CohortChunk chunk, Bytes digest) {
    if (chunk.index() == 0) {
      blocks.clear();
      nextIndex = 0;
      members = 0;
      expectedChunks = chunk.chunks();
    }
    Rejection.require(
        chunk.index() == nextIndex
            && chunk.chunks() == expectedChunks
            && nextIndex < expectedChunks,
        Reason.OUT_OF_ORDER,
        "a chunk of the cohort is out of place");
    members +=
        chunk.blocks().stream()
            .mapToLong(block -> Math.max(1, block.certificate().members().size()))
            .sum();
    Rejection.require(
        members <= Cohort.MAX_SIZE,
        Reason.COHORT_TOO_LARGE,
        "a cohort has at most " + Cohort.MAX_SIZE + " members");
    blocks.addAll(chunk.blocks());
    return ++nextIndex == expectedChunks
        ? Optional.of(new Cohort(digest, blocks))
        : Optional.empty();
  }
}
