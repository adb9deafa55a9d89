package io.hushgrid.schemas.message;

/** What the operator says to the agents and the aggregator. */
public sealed interface RoundEvent
    permits Announcement,
        CohortChunk,
        Query,
        RollCall,
        Settlement,
        Outcome,
        GroupOpened,
        GroupClosed,
        Wave {}
