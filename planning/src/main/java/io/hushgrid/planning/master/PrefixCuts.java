package io.hushgrid.planning.master;

import io.hushgrid.protocol.query.Ordering;
import io.hushgrid.schemas.message.Cut;
import java.util.Arrays;

/**
 * The Hoffman cuts that one summed extreme point proves: no total takes more in a prefix of the
 * ordering than the point does.
 *
 * @param round The round whose sum holds the point.
 * @param index Which of that round's orderings this is.
 * @param ordering The ordering.
 * @param pointKw The extreme point for it.
 * @param node The node whose agents gave it.
 */
public record PrefixCuts(int round, int index, Ordering ordering, double[] pointKw, int node) {
  /** The cut of the first so many coordinates, from 1 to T. */
  public Cut cut(int prefix) {
    int periods = pointKw.length;
    double[] normal = new double[periods];
    for (int position = 0; position < prefix; position++) {
      int coordinate = ordering.at(position);
      if (coordinate < periods) {
        normal[coordinate]++;
      } else {
        Arrays.setAll(normal, t -> normal[t] - 1);
      }
    }
    double bound = 0;
    for (int t = 0; t < periods; t++) {
      bound += normal[t] * pointKw[t];
    }
    return new Cut(round, index, prefix, normal, bound, node, 0);
  }

  /** How far a total lies beyond the cut of each prefix length, from 0 to T. */
  double[] excessByPrefix(double[] aggregateKw) {
    int periods = pointKw.length;
    double total = 0;
    for (int t = 0; t < periods; t++) {
      total += aggregateKw[t] - pointKw[t];
    }
    double[] excess = new double[periods + 1];
    for (int position = 0; position < periods; position++) {
      int t = ordering.at(position);
      excess[position + 1] =
          excess[position] + (t < periods ? aggregateKw[t] - pointKw[t] : -total);
    }
    return excess;
  }
}
