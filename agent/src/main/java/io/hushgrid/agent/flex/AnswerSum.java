package io.hushgrid.agent.flex;

import io.hushgrid.protocol.query.Curvature;
import io.hushgrid.protocol.query.PricesCodec;
import io.hushgrid.protocol.query.QuestionCodec;
import java.util.Arrays;
import java.util.function.Consumer;

/**
 * The answers of one member's households to one question, as they are added up. Their curvature is
 * rounded once, for all of them, so that a pool takes up no more of an entry than a gateway does.
 */
public final class AnswerSum {
  private final QuestionCodec codec;
  private final long[] entries;
  private final double[][] curvature;
  private final double[][] pending;

  /** The sum of no answer. */
  public AnswerSum(QuestionCodec codec) {
    this.codec = codec;
    entries = new long[codec.length()];
    int rows = codec instanceof PricesCodec ? codec.periods() : 0;
    curvature = triangle(rows);
    pending = triangle(rows);
  }

  private static double[][] triangle(int rows) {
    double[][] triangle = new double[rows][];
    Arrays.setAll(triangle, t -> new double[t + 1]);
    return triangle;
  }

  /** The entries, for a household to add its own to. */
  public long[] entries() {
    return entries;
  }

  /**
   * Adds the curvature that one household writes into an empty lower triangle. If any of it is no
   * number, all of it counts as 0, or it would spoil that of the others.
   */
  public void addCurvature(Consumer<double[][]> writing) {
    writing.accept(pending);
    double total = 0;
    for (double[] row : pending) {
      for (double value : row) {
        total += value;
      }
    }
    if (Double.isFinite(total)) {
      add(pending);
    }
    for (double[] row : pending) {
      Arrays.fill(row, 0);
    }
  }

  /** Adds another sum for the same question, and returns this one. */
  public AnswerSum plus(AnswerSum other) {
    Arrays.setAll(entries, i -> entries[i] + other.entries[i]);
    add(other.curvature);
    return this;
  }

  private void add(double[][] triangle) {
    for (int t = 0; t < triangle.length; t++) {
      for (int s = 0; s <= t; s++) {
        curvature[t][s] += triangle[t][s];
      }
    }
  }

  /**
   * The member's answer.
   *
   * @param mostNarrow the most that it may give for a direction of a basis
   */
  public long[] answer(double mostNarrow) {
    long[] answer = entries.clone();
    if (codec instanceof PricesCodec prices) {
      Curvature.add(prices.question(), curvature, mostNarrow, answer, prices.curvatureStart());
    }
    return answer;
  }
}
