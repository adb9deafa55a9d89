package io.hushgrid.schemas.message;

/** Ends a group's chain. Nothing more is asked of the group in this run. */
public record GroupClosed() implements RoundEvent {}
