package io.hushgrid.schemas.message;

/** What the aggregator found in a round, or at enrolment. */
public sealed interface Tally permits Total, Missing, Conflict, NotDue, EnrolmentClosed {}
