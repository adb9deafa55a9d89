package io.hushgrid.protocol.cohort;

import io.hushgrid.schemas.message.CohortChunk;
import io.hushgrid.schemas.message.EnrolledBlock;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Splits a cohort into records of a size that Kafka takes. */
public final class CohortChunks {
  private static final int MEMBERS_PER_CHUNK = 2000;

  private CohortChunks() {}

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
}
