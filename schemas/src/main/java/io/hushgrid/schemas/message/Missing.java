package io.hushgrid.schemas.message;

import io.hushgrid.schemas.Bytes;

/**
 * Answers a roll call.
 *
 * @param attempt The roll call that this answers.
 * @param places A bitmap of the members without a share: place p is bit (p mod 8) of byte (p div
 *     8).
 */
public record Missing(int attempt, Bytes places) implements Tally {}
