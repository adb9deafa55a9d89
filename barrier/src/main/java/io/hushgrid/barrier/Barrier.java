package io.hushgrid.barrier;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** A program that is ready to be centred at any costs. It is immutable. */
public final class Barrier {
  /** The number in the program of each variable that has room. The arrays below are of those. */
  final int[] free;

  final double[] least;
  final double[] most;
  final double[] square;
  final double[] softness;

  /** The coefficients by column, with rows in the order of elimination. */
  final int[] columnStart;

  final int[] rowOf;
  final int[] columnOf;
  final double[] coefficient;
  final double[] values;
  final int[] positionOfRow;
  final double[] forced;
  final int[] firstInRow;

  /**
   * Makes consecutive responding rows read {@code A z + slope * y = value + offset}, where y is
   * their multipliers.
   *
   * @param firstRow The first of those rows.
   * @param offset What is added to each one's value.
   * @param slope The lower triangle of a positive semidefinite matrix.
   */
  public record Response(int firstRow, double[] offset, double[][] slope) {}

  /** For each variable with room, a cost for the square of its distance from an origin. */
  record Squares(double[] cost, double[] origin) {}

  /** Prepares a program, which may then change. */
  public Barrier(Program program) {
    int[] order =
        IntStream.range(0, program.rows.size())
            .boxed()
            .sorted(Comparator.comparingInt(row -> program.rows.get(row).rank()))
            .mapToInt(Integer::intValue)
            .toArray();
    positionOfRow = new int[order.length];
    IntStream.range(0, order.length).forEach(position -> positionOfRow[order[position]] = position);
    values = IntStream.of(order).mapToDouble(row -> program.rows.get(row).value()).toArray();
    forced = ForcedValues.of(program, order);
    free = IntStream.range(0, forced.length).filter(j -> Double.isNaN(forced[j])).toArray();
    least = IntStream.of(free).mapToDouble(program::least).toArray();
    most = IntStream.of(free).mapToDouble(program::most).toArray();
    square = IntStream.of(free).mapToDouble(j -> program.columns.get(j).square).toArray();
    softness = IntStream.of(free).mapToDouble(j -> program.columns.get(j).softness).toArray();
    columnStart = new int[free.length + 1];
    rowOf = new int[IntStream.of(free).map(j -> program.columns.get(j).coefficients.size()).sum()];
    coefficient = new double[rowOf.length];
    columnOf = new int[rowOf.length];
    firstInRow = IntStream.range(0, order.length).toArray();
    int column = 0;
    for (int j = 0; j < forced.length; j++) {
      double value = forced[j];
      Map<Integer, Double> byPosition = new TreeMap<>();
      program
          .columns
          .get(j)
          .coefficients
          .forEach((row, entry) -> byPosition.put(positionOfRow[row], entry));
      if (Double.isNaN(value)) {
        addColumn(column++, byPosition);
      } else {
        byPosition.forEach((position, entry) -> values[position] -= entry * value);
      }
    }
  }

  private void addColumn(int column, Map<Integer, Double> byPosition) {
    int k = columnStart[column];
    for (Map.Entry<Integer, Double> entry : byPosition.entrySet()) {
      rowOf[k] = entry.getKey();
      columnOf[k] = column;
      coefficient[k] = entry.getValue();
      firstInRow[rowOf[k]] = Math.min(firstInRow[rowOf[k]], rowOf[columnStart[column]]);
      k++;
    }
    columnStart[column + 1] = k;
  }

  /** How many inequalities the barrier has: two for each variable with room. */
  public int inequalities() {
    return 2 * free.length;
  }

  /**
   * Minimises the costs, less the weight times the logarithm of each limit's slack. The same
   * arguments give the same bits.
   */
  public Centre centre(double[] costs, double weight) {
    return centre(costs, weight, List.of());
  }

  /** The same, with rows that respond to their multipliers. */
  public Centre centre(double[] costs, double weight, List<Response> responses) {
    return new Centre(
        this,
        costs,
        new InteriorPoint(
                this, costs, new Squares(square, new double[free.length]), weight, responses)
            .solve());
  }

  /**
   * The centre of a linear program, where it also costs to move from some values.
   *
   * @param stiffness the cost of moving a variable by its whole range
   */
  public Centre centreNear(double[] costs, double weight, double[] origin, double stiffness) {
    Squares moves = new Squares(new double[free.length], new double[free.length]);
    for (int j = 0; j < free.length; j++) {
      moves.cost()[j] = stiffness / ((most[j] - least[j]) * (most[j] - least[j]));
      moves.origin()[j] = origin[free[j]];
    }
    return new Centre(
        this, costs, new InteriorPoint(this, costs, moves, weight, List.of()).solve());
  }

  /** A column times a vector over the rows. */
  double times(int column, double[] byPosition) {
    double sum = 0;
    for (int k = columnStart[column]; k < columnStart[column + 1]; k++) {
      sum += coefficient[k] * byPosition[rowOf[k]];
    }
    return sum;
  }

  // A column has two or three coefficients, so one loop over all is several times quicker than a
  // loop for each.

  /** Every column times a vector over the rows. */
  void timesAll(double[] byPosition, double[] byColumn) {
    Arrays.fill(byColumn, 0);
    for (int k = 0; k < rowOf.length; k++) {
      byColumn[columnOf[k]] += coefficient[k] * byPosition[rowOf[k]];
    }
  }

  /** Adds a multiple of every column to a vector over the rows. */
  void addAll(double[] times, double[] byPosition) {
    for (int k = 0; k < rowOf.length; k++) {
      byPosition[rowOf[k]] += coefficient[k] * times[columnOf[k]];
    }
  }

  /** Adds a multiple of a column to a vector over the rows. */
  void add(int column, double times, double[] byPosition) {
    for (int k = columnStart[column]; k < columnStart[column + 1]; k++) {
      byPosition[rowOf[k]] += coefficient[k] * times;
    }
  }
}
