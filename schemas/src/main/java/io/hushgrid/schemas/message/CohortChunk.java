package io.hushgrid.schemas.message;

import java.util.List;

/**
 * Part of a cohort. Members take places from 0 in the order listed, and the last chunk's digest
 * names the cohort.
 *
 * @param index This chunk's position, from 0. Chunk 0 ends any earlier cohort of the run.
 * @param chunks How many chunks the cohort has.
 * @param blocks The blocks in this chunk.
 */
public record CohortChunk(int index, int chunks, List<EnrolledBlock> blocks)
    implements RoundEvent {}
