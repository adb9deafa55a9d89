package io.hushgrid.planning.method;

import io.hushgrid.planning.master.PrefixCuts;
import io.hushgrid.protocol.query.Direction;
import io.hushgrid.protocol.query.FixedPoint;
import io.hushgrid.protocol.query.Ordering;
import io.hushgrid.protocol.query.QuestionCodec;
import io.hushgrid.schemas.message.Cut;
import io.hushgrid.schemas.message.Question;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A question and the cohort's total for it.
 *
 * @param round The round that asked it.
 * @param question The question.
 * @param codec Where each part of the total stands.
 * @param entries The sum of the members' answers.
 * @param unit The cohort's fixed point.
 * @param node The node that the cohort is at.
 * @param falseCurvature Whether its curvature or its drift cannot be true, so that both are
 *     ignored.
 */
public record Answer(
    int round,
    Question question,
    QuestionCodec codec,
    long[] entries,
    FixedPoint unit,
    int node,
    boolean falseCurvature) {

  /** A total of which nothing is known to be false. */
  public Answer(
      int round,
      Question question,
      QuestionCodec codec,
      long[] entries,
      FixedPoint unit,
      int node) {
    this(round, question, codec, entries, unit, node, false);
  }

  /** Its codec. */
  public QuestionCodec layout() {
    return codec;
  }

  /** The same total, with its curvature marked as false. */
  public Answer withFalseCurvature() {
    return new Answer(round, question, codec, entries, unit, node, true);
  }

  /** The number of periods, T. */
  public int periods() {
    return codec.periods();
  }

  /**
   * The directions that it asked along, if any. A general device follows an ordering's direction.
   */
  public List<Direction> directions() {
    return codec.orderings().isEmpty()
        ? codec.directions()
        : codec.orderings().stream().map(Ordering::direction).toList();
  }

  /** One of its points, in units. */
  public long[] point(int index) {
    return Arrays.copyOfRange(entries, codec.point(index), codec.point(index) + periods());
  }

  /** One of its points, in kW. */
  public double[] pointKw(int index) {
    return codec.pointKw(entries, unit, index);
  }

  /**
   * The total of several groups for one question, in the finest of their units. Only its points,
   * values and counts mean anything.
   */
  public static Answer sum(List<Answer> groups) {
    Answer first = groups.get(0);
    int bits = groups.stream().mapToInt(group -> group.unit.fractionBits()).max().orElseThrow();
    long[] total = new long[first.entries.length];
    for (Answer group : groups) {
      for (int i = 0; i < total.length; i++) {
        total[i] +=
            group.entries[i]
                << (i >= first.codec.head() && i < first.codec.tailStart()
                    ? bits - group.unit.fractionBits()
                    : 0);
      }
    }
    return new Answer(
        first.round, first.question, first.codec, total, new FixedPoint(bits), first.node);
  }

  /** The cuts of each ordering. They hold only if the survey counted no general device. */
  public List<PrefixCuts> prefixCuts() {
    return IntStream.range(0, codec.orderings().size())
        .mapToObj(i -> new PrefixCuts(round, i, codec.orderings().get(i), pointKw(i), node))
        .toList();
  }

  /** The cuts whose support value it holds outright. They hold for any fleet. */
  public List<Cut> supportCuts() {
    return IntStream.range(0, codec.values())
        .mapToObj(
            i ->
                new Cut(
                    round,
                    i,
                    0,
                    codec.directions().get(i).toArray(),
                    unit.kw(entries[codec.value(i)]),
                    node,
                    0))
        .toList();
  }
}
