package io.hushgrid.schemas.message;

import io.hushgrid.schemas.AvroName;
import java.util.List;
import java.util.stream.Stream;

/**
 * Has the blocks of one wave commit: each device fixes when it is on, or which way its power flows.
 * It replaces any earlier wave of the same or a higher index.
 *
 * @param index The wave, 0 or 1, or from protocol 3 on {@link #NONE}. Who is in it is not the
 *     operator's to choose.
 * @param attempt Which of its three attempts this is, from 0.
 * @param at The prices whose smoothed schedules the patterns are sampled around.
 */
public record Wave(int index, @AvroName("draw") int attempt, PricePoint at) implements RoundEvent {
  /** The index that takes every wave back. */
  public static final int NONE = -1;

  /** The waves that stand after this one, given those that stood before it. */
  public List<Wave> after(List<Wave> standing) {
    return index == NONE
        ? List.of()
        : Stream.concat(standing.stream().limit(index), Stream.of(this)).toList();
  }
}
