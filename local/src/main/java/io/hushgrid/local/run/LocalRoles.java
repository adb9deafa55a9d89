package io.hushgrid.local.run;

import io.hushgrid.aggregator.sum.AggregatorSettings;
import io.hushgrid.protocol.Rejections;
import io.hushgrid.protocol.Role;

/**
 * The parties to one run.
 *
 * @param runId The run.
 * @param operator The operator, which observes enrolments and sums.
 * @param agents The host of every agent, which observes rounds.
 * @param aggregator What the transport builds its aggregator from.
 * @param witness The aggregator's part in enrolment, which observes rounds and enrolments.
 * @param rejections Where the records that any role sets aside are told of.
 */
public record LocalRoles(
    String runId,
    TappedRole operator,
    TappedRole agents,
    AggregatorSettings aggregator,
    Role witness,
    Rejections rejections) {}
