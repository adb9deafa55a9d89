package io.hushgrid.schemas.message;

import io.hushgrid.schemas.Bytes;
import java.time.Instant;

/**
 * A run has joined the queue.
 *
 * @param number Counts the operator's runs from 1.
 * @param at When the run was asked for.
 * @param name What its caller called it; may be empty.
 * @param idempotencyKey A digest of the caller's idempotency key; empty if it gave none.
 * @param requestDigest A digest of the request that came with that key; empty if there was no key.
 * @param grid The problem to solve.
 * @param terms How to solve it.
 */
public record Submitted(
    long number,
    Instant at,
    String name,
    Bytes idempotencyKey,
    Bytes requestDigest,
    Grid grid,
    Terms terms)
    implements RequestEvent {}
