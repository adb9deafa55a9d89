package io.hushgrid.schemas.message;

import java.time.Instant;

/**
 * A caller wants the run in progress stopped.
 *
 * @param at When it said so.
 */
public record Cancelled(Instant at) implements RequestEvent {}
