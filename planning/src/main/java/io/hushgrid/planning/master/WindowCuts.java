package io.hushgrid.planning.master;

import io.hushgrid.protocol.query.WindowsCodec.Window;
import io.hushgrid.schemas.message.Cut;
import java.util.ArrayList;
import java.util.List;

/**
 * The cuts that one sum proves for every unbroken stretch of periods.
 *
 * @param round The round of that sum.
 * @param node The node whose agents gave it.
 * @param periods The number of periods, T.
 * @param boundsKw The bounds, each at its {@link Window#index}.
 */
public record WindowCuts(int round, int node, int periods, double[] boundsKw) {
  /** For each period, the cut that a total breaks most among the stretches that end there. */
  List<Cut> worstFor(double[] aggregateKw) {
    List<Cut> worst = new ArrayList<>();
    for (int last = 0; last < periods; last++) {
      double sum = 0;
      double most = 0;
      int index = -1;
      for (int first = last; first >= 0; first--) {
        sum += aggregateKw[first];
        for (int sign = 1; sign >= -1; sign -= 2) {
          int at = new Window(first, last, sign).index();
          double excess = sign * sum - boundsKw[at];
          if (excess > most) {
            most = excess;
            index = at;
          }
        }
      }
      if (index >= 0) {
        double[] normal = Window.at(index).normal(periods);
        worst.add(new Cut(round, index, 0, normal, boundsKw[index], node, 0));
      }
    }
    return worst;
  }
}
