package io.hushgrid.schemas.message;

import io.hushgrid.schemas.AvroName;

/**
 * Has the blocks of one wave commit: each device fixes when it is on, or which way its power flows.
 * It replaces any earlier wave of the same or a higher index.
 *
 * @param index The wave, 0 or 1. Who is in it is not the operator's to choose.
 * @param attempt Which of its three attempts this is, from 0.
 * @param at The prices whose smoothed schedules the patterns are sampled around.
 */
public record Wave(int index, @AvroName("draw") int attempt, PricePoint at) implements RoundEvent {}
