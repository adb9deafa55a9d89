package io.hushgrid.planning.newton;

import io.hushgrid.planning.method.FleetSurvey;
import io.hushgrid.schemas.message.PricePoint;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A stand-in for the curvature of a node at which no group's can be true. It begins as if the
 * devices were alike and each period stood alone, and the schedules of the latest rounds correct
 * it.
 */
final class CurvatureEstimate {
  private record Response(PricePoint at, double[] kw) {}

  private final FleetSurvey survey;
  private final Tuning.Curvatures tuning;
  private final List<Response> rounds = new ArrayList<>();

  CurvatureEstimate(FleetSurvey survey, Tuning.Curvatures tuning) {
    this.tuning = tuning;
    this.survey = survey;
  }

  /** Takes the node's schedule in a round. */
  void learn(PricePoint at, double[] kw) {
    rounds.add(new Response(at, kw));
    if (rounds.size() > tuning.estimateRounds()) {
      rounds.remove(0);
    }
  }

  /** The lower triangle of minus the latest schedule's derivative in the prices. */
  double[][] curvature() {
    double[][] matrix = ofLikeDevices(rounds.get(rounds.size() - 1));
    for (int i = 1; i < rounds.size(); i++) {
      if (rounds.get(i - 1).at.smoothing() == rounds.get(i).at.smoothing()) {
        correct(matrix, rounds.get(i - 1), rounds.get(i));
      }
    }
    Arrays.setAll(matrix, t -> Arrays.copyOf(matrix[t], t + 1));
    return matrix;
  }

  private double[][] ofLikeDevices(Response latest) {
    int periods = latest.kw.length;
    double devices = Math.max(1, (double) survey.counts().inequalities() / (2 * periods));
    double[][] matrix = new double[periods][periods];
    for (int t = 0; t < periods; t++) {
      double below = Math.max(tuning.leastSlackKw(), latest.kw[t] - survey.limits().leastKw()[t]);
      double above = Math.max(tuning.leastSlackKw(), survey.limits().mostKw()[t] - latest.kw[t]);
      matrix[t][t] =
          1 / (devices * latest.at.smoothing() * (1 / (below * below) + 1 / (above * above)));
    }
    return matrix;
  }

  /** The BFGS update, which makes the matrix agree with one move and keeps it convex. */
  private void correct(double[][] matrix, Response from, Response to) {
    double[] move = minus(to.at.prices(), from.at.prices());
    double[] fall = minus(from.kw, to.kw);
    double[] expectedFall = Arrays.stream(matrix).mapToDouble(row -> dot(row, move)).toArray();
    double seen = dot(move, fall);
    double expected = dot(move, expectedFall);
    if (expected > 0 && seen > tuning.leastResponse() * expected) {
      for (int t = 0; t < move.length; t++) {
        for (int s = 0; s < move.length; s++) {
          matrix[t][s] += fall[t] * fall[s] / seen - expectedFall[t] * expectedFall[s] / expected;
        }
      }
    }
  }

  private static double[] minus(double[] one, double[] other) {
    return IntStream.range(0, one.length).mapToDouble(t -> one[t] - other[t]).toArray();
  }

  private static double dot(double[] one, double[] other) {
    return IntStream.range(0, one.length).mapToDouble(t -> one[t] * other[t]).sum();
  }
}
