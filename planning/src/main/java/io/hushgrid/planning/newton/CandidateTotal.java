package io.hushgrid.planning.newton;

import static java.util.Objects.requireNonNull;

import io.hushgrid.planning.method.Answer;
import io.hushgrid.protocol.query.CandidatesCodec;
import io.hushgrid.protocol.query.Mix;
import io.hushgrid.schemas.message.Candidates;
import io.hushgrid.schemas.message.Move;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What one node's agents hold, and the changes that they offer.
 *
 * @param question What they were asked; null before the first round.
 * @param kw The points, as {@link CandidatesCodec} orders them.
 * @param ownCosts The own cost of each.
 */
record CandidateTotal(@Nullable Candidates question, double[][] kw, double[] ownCosts) {
  /** A change below this many kW is none. */
  private static final double LEAST_KW = 1e-4;

  static CandidateTotal read(List<Answer> groups) {
    Answer sum = Answer.sum(groups);
    CandidatesCodec codec = (CandidatesCodec) sum.codec();
    double[] ownCosts = new double[codec.points()];
    Arrays.setAll(
        ownCosts,
        i -> groups.stream().mapToDouble(group -> codec.ownCost(group.entries(), i)).sum());
    return new CandidateTotal(
        codec.question(),
        IntStream.range(0, codec.points()).mapToObj(sum::pointKw).toArray(double[][]::new),
        ownCosts);
  }

  int perSlot() {
    return requireNonNull(question).perSlot();
  }

  int indexOf(int slot, int candidate) {
    return CandidatesCodec.indexOf(requireNonNull(question), slot, candidate);
  }

  /** The total that is held, without the candidates. */
  CandidateTotal heldAlone() {
    return new CandidateTotal(null, new double[][] {kw[0]}, new double[] {ownCosts[0]});
  }

  int slots() {
    return question == null ? 0 : question.slots();
  }

  /** A slot's candidates, by their pattern. */
  Map<Integer, List<Integer>> byPattern(int slot) {
    return IntStream.range(0, perSlot())
        .filter(candidate -> moves(indexOf(slot, candidate)))
        .boxed()
        .collect(
            Collectors.groupingBy(
                candidate -> CandidatesCodec.patternOf(requireNonNull(question), slot, candidate),
                TreeMap::new,
                Collectors.toList()));
  }

  /** Whether a point changes the total. */
  boolean moves(int index) {
    return Arrays.stream(kw[index]).anyMatch(change -> Math.abs(change) > LEAST_KW);
  }

  boolean offersAny() {
    return IntStream.range(1, kw.length).anyMatch(this::moves);
  }

  /** The total after some moves. */
  double[] kwAfter(List<Move> moves) {
    double[] totalKw = kw[0].clone();
    for (Move move : moves) {
      for (int i = 0; i < move.weights().length; i++) {
        double fraction = (double) move.weights()[i] / (double) Mix.WHOLE_WEIGHT;
        double[] change = kw[indexOf(move.slot(), i)];
        Arrays.setAll(totalKw, t -> totalKw[t] + fraction * change[t]);
      }
    }
    return totalKw;
  }

  /** The own cost after them, or more than it. */
  double ownCostAfter(List<Move> moves) {
    double cost = ownCosts[0];
    for (Move move : moves) {
      for (int i = 0; i < move.weights().length; i++) {
        cost +=
            ownCosts[indexOf(move.slot(), i)]
                * (double) move.weights()[i]
                / (double) Mix.WHOLE_WEIGHT;
      }
    }
    return cost;
  }
}
