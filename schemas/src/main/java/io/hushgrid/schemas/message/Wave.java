package io.hushgrid.schemas.message;

/**
 * Has the blocks of one wave commit: each device fixes when it is on, or which way its power flows.
 * It replaces any earlier wave of the same or a higher index.
 *
 * @param index The wave, 0 or 1. Its blocks follow from the cohort's digest.
 * @param draw Which of its three draws this is, from 0.
 * @param at The prices whose smoothed schedules the patterns are drawn around.
 */
public record Wave(int index, int draw, PricePoint at) implements RoundEvent {}
