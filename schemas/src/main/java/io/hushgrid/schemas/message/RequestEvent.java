package io.hushgrid.schemas.message;

/** What the operator's service notes about its queue. */
public sealed interface RequestEvent permits Submitted, Started, Cancelled, Ended, TookOver {}
