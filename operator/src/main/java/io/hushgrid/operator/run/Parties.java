package io.hushgrid.operator.run;

import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.protocol.identity.Trust;
import io.hushgrid.schemas.Bytes;

/**
 * Who takes part in a run.
 *
 * @param operator The operator's own key.
 * @param trust Whose certificates count.
 * @param aggregator The key that signs sums.
 * @param partitions The number of partitions of the shares topic.
 * @param groupPartitions The number of partitions of the groups topic; unused under protocol 1.
 * @param fleetSize How many certified agents there are; 0 if unknown, and enrolment then lasts
 *     until its deadline.
 */
public record Parties(
    SigningKey operator,
    Trust trust,
    Bytes aggregator,
    int partitions,
    int groupPartitions,
    int fleetSize) {}
