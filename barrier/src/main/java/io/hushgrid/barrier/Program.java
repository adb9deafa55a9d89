package io.hushgrid.barrier;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Equations over variables with finite limits, as they are being stated. */
public final class Program {
  /** A variable's limits, and its coefficient in each row that it is in. */
  static final class Column {
    double least;
    double most;
    double square;
    double softness = 1;
    final Map<Integer, Double> coefficients = new LinkedHashMap<>();
  }

  record Equation(double value, int rank, boolean responding) {}

  final List<Column> columns = new ArrayList<>();
  final List<Equation> rows = new ArrayList<>();

  /** Adds a variable, and returns its number. */
  public int variable(double least, double most) {
    columns.add(new Column());
    limit(columns.size() - 1, least, most);
    return columns.size() - 1;
  }

  /** Changes a variable's limits. */
  public void limit(int variable, double least, double most) {
    columns.get(variable).least = least;
    columns.get(variable).most = Math.max(least, most);
  }

  /** Gives a variable a cost for its square. */
  public void square(int variable, double cost) {
    columns.get(variable).square = cost;
  }

  /** Gives a variable's limits only a fraction of the barrier's weight. */
  public void soften(int variable, double fraction) {
    columns.get(variable).softness = fraction;
  }

  /**
   * Adds an equation. Rows are eliminated by rising rank, so those that have common variables
   * should have ranks close together, and long rows the highest.
   */
  public int row(double value, int rank) {
    rows.add(new Equation(value, rank, false));
    return rows.size() - 1;
  }

  /** Adds an equation that gives way as its multiplier moves: see {@link Barrier.Response}. */
  public int respondingRow(double value, int rank) {
    rows.add(new Equation(value, rank, true));
    return rows.size() - 1;
  }

  /** Sets a coefficient. */
  public void set(int row, int variable, double coefficient) {
    if (coefficient != 0) {
      columns.get(variable).coefficients.put(row, coefficient);
    }
  }

  /** A variable's lower limit. */
  public double least(int variable) {
    return columns.get(variable).least;
  }

  /** A variable's upper limit. */
  public double most(int variable) {
    return columns.get(variable).most;
  }

  /** How many variables there are. */
  public int size() {
    return columns.size();
  }

  /** A variable's coefficient in each row that it is in. */
  public Map<Integer, Double> coefficients(int variable) {
    return Collections.unmodifiableMap(columns.get(variable).coefficients);
  }

  /** What each row must come to. */
  public double[] rowValues() {
    return rows.stream().mapToDouble(Equation::value).toArray();
  }

  /** A copy that can be changed apart. */
  public Program copy() {
    Program copy = new Program();
    copy.rows.addAll(rows);
    for (Column column : columns) {
      Column same = copy.columns.get(copy.variable(column.least, column.most));
      same.square = column.square;
      same.softness = column.softness;
      same.coefficients.putAll(column.coefficients);
    }
    return copy;
  }

  /** Adds a variable that stands in the same rows as another, with other limits. */
  public int twin(int variable, double least, double most) {
    int twin = variable(least, most);
    columns.get(twin).coefficients.putAll(columns.get(variable).coefficients);
    return twin;
  }
}
