package io.hushgrid.schemas.message;

import io.hushgrid.schemas.Bytes;
import java.util.List;

/**
 * Ends a run's enrolment. Its round and group are 0, and its query is the announcement.
 *
 * @param blocks The blocks whose members had all enrolled. The first cohorts must hold them.
 * @param heard How many members had enrolled or refused.
 * @param everyone Whether those were all that hold a certificate. If not, the deadline had passed
 *     on the aggregator's clock.
 * @param nonce No one else can foresee it, so a record that names this list was made after it.
 */
public record EnrolmentClosed(List<String> blocks, int heard, boolean everyone, Bytes nonce)
    implements Tally {}
