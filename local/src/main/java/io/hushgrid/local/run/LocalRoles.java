package io.hushgrid.local.run;

import io.hushgrid.aggregator.sum.AggregatorSettings;
import io.hushgrid.protocol.Rejections;

/**
 * The parties to one run.
 *
 * @param runId The run.
 * @param operator The operator, which observes enrolments and sums.
 * @param agents The host of every agent, which observes rounds.
 * @param aggregator What the transport builds its aggregator from.
 * @param rejections Where the records that any role sets aside are told of.
 */
public record LocalRoles(
    String runId,
    TappedRole operator,
    TappedRole agents,
    AggregatorSettings aggregator,
    Rejections rejections) {}
