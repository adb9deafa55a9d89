package io.hushgrid.schemas.message;

/** What the aggregator found in a round. */
public sealed interface Tally permits Total, Missing, Conflict, NotDue {}
