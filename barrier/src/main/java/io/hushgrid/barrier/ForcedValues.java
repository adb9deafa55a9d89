package io.hushgrid.barrier;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds the variables that a program leaves no room, such as those of a car that must charge flat
 * out. A barrier needs an inside.
 */
final class ForcedValues {
  private static final double NO_ROOM = 1e-8;
  private static final int SWEEPS = 4;

  private record Term(int variable, double coefficient) {}

  private ForcedValues() {}

  /**
   * Each variable's only value, or NaN if it has room. Limits pass through the rows in order and
   * back again.
   */
  static double[] of(Program program, int[] rowsInOrder) {
    double[] least = program.columns.stream().mapToDouble(column -> column.least).toArray();
    double[] most = program.columns.stream().mapToDouble(column -> column.most).toArray();
    List<List<Term>> terms =
        Stream.<List<Term>>generate(ArrayList::new).limit(rowsInOrder.length).toList();
    for (int j = 0; j < least.length; j++) {
      int variable = j;
      program
          .columns
          .get(j)
          .coefficients
          .forEach((row, coefficient) -> terms.get(row).add(new Term(variable, coefficient)));
    }
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      for (int i = 0; i < rowsInOrder.length; i++) {
        int row = rowsInOrder[sweep % 2 == 0 ? i : rowsInOrder.length - 1 - i];
        if (!program.rows.get(row).responding()) {
          tighten(terms.get(row), program.rows.get(row).value(), least, most);
        }
      }
    }
    return IntStream.range(0, least.length)
        .mapToDouble(
            j ->
                most[j] - least[j] > NO_ROOM
                    ? Double.NaN
                    : nearestLimit(program.columns.get(j), (least[j] + most[j]) / 2))
        .toArray();
  }

  private static double nearestLimit(Program.Column column, double value) {
    if (value - column.least <= NO_ROOM) {
      return column.least;
    }
    return column.most - value <= NO_ROOM ? column.most : value;
  }

  private static void tighten(List<Term> row, double value, double[] least, double[] most) {
    double aboveLowest = value;
    double belowHighest = -value;
    for (Term term : row) {
      double one = term.coefficient * least[term.variable];
      double other = term.coefficient * most[term.variable];
      aboveLowest -= Math.min(one, other);
      belowHighest += Math.max(one, other);
    }
    for (Term term : row) {
      int j = term.variable;
      double rise =
          Math.max(0, term.coefficient > 0 ? aboveLowest : belowHighest)
              / Math.abs(term.coefficient);
      double fall =
          Math.max(0, term.coefficient > 0 ? belowHighest : aboveLowest)
              / Math.abs(term.coefficient);
      double highest = Math.min(most[j], least[j] + rise);
      least[j] = Math.min(highest, Math.max(least[j], most[j] - fall));
      most[j] = highest;
    }
  }
}
