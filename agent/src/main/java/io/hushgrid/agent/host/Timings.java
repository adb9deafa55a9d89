package io.hushgrid.agent.host;

/**
 * Nanoseconds of processor time that a host's agents have spent, summed over threads.
 *
 * @param keysNanos Making run keys, checking partners' and agreeing on secrets.
 * @param answersNanos Preparing devices and working out plain answers and schedules.
 * @param masksNanos Hashing and masking answers.
 * @param signaturesNanos Encoding and signing records.
 * @param slowestAgentNanos All of these, for the one agent that has spent the most.
 */
public record Timings(
    long keysNanos,
    long answersNanos,
    long masksNanos,
    long signaturesNanos,
    long slowestAgentNanos) {}
