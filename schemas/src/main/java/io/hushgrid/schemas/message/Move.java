package io.hushgrid.schemas.message;

/**
 * What the devices in one slot take of their last candidates.
 *
 * @param slot The slot.
 * @param weights One for each candidate, out of 2^40. They are either all within the patterns that
 *     stand, and what is left falls to the held schedule, or all within one other pattern.
 */
public record Move(int slot, long[] weights) {}
