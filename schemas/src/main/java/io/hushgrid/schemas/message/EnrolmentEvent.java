package io.hushgrid.schemas.message;

/** What an agent says about its part in a run. */
public sealed interface EnrolmentEvent permits SignedRunKey, Refusal {}
