package io.hushgrid.schemas.message;

import io.hushgrid.schemas.Bytes;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A run is over. This is written in the same transaction as the run's outcome, and is enough to
 * show the run once its other records have expired.
 *
 * @param request What was asked for.
 * @param announcedAt When the run was announced; null if it was cancelled in the queue.
 * @param from Where its records begin; empty if it was cancelled in the queue.
 * @param history Its bounds, for at most 2,000 of its rounds.
 * @param outcome How it ended.
 * @param outcomeDigest The digest of the record of the rounds topic that ended it; empty if it was
 *     cancelled in the queue.
 */
public record Ended(
    Submitted request,
    @Nullable Instant announcedAt,
    List<Bookmark> from,
    List<RoundBounds> history,
    Outcome outcome,
    Bytes outcomeDigest)
    implements RequestEvent {}
