package io.hushgrid.agent.priced;

import io.hushgrid.agent.flex.Shortfall;
import io.hushgrid.barrier.Program;
import java.util.ArrayList;
import java.util.List;

/** The linear program of one device, or of all behind one fuse, as the devices state it. */
public final class HomeProgram {
  /** The rank of a row that spans the horizon. */
  public static final int LAST = Integer.MAX_VALUE;

  /** The tilt against charging at full power in the last period, rather than in the first. */
  static final double LATENESS = 6;

  /** What is known of a variable beside its bounds. */
  static final class Term {
    int device;
    int period;
    double kw;
    double cost;
    double preference;
    boolean shortfall;
  }

  /**
   * A bound that gives way if nothing else can.
   *
   * @param reach How far it may move: down if negative.
   * @param weight What moving it costs against other bounds.
   * @param miss The shortfall for each unit that it moves.
   */
  record Target(int variable, double reach, double weight, Shortfall miss) {}

  final Program program = new Program();
  final List<Term> terms = new ArrayList<>();
  final List<Target> targets = new ArrayList<>();
  double constant;
  int device;

  HomeProgram() {}

  /** Adds a variable that is not power. */
  public int variable(double least, double most) {
    Term term = new Term();
    term.device = device;
    terms.add(term);
    return program.variable(least, most);
  }

  /** Adds power in a period: drawn if the sign is 1, and given if it is -1. */
  public int power(int period, int sign, double least, double most) {
    int variable = variable(least, most);
    terms.get(variable).period = period;
    terms.get(variable).kw = sign;
    return variable;
  }

  /** Adds energy that a car goes without, at a price. */
  public int shortfall(double most, double price) {
    int variable = variable(0, most);
    cost(variable, price);
    terms.get(variable).shortfall = true;
    return variable;
  }

  /** Gives a variable a cost of the device's own. */
  public void cost(int variable, double cost) {
    terms.get(variable).cost = cost;
  }

  /** Adds a cost that no schedule changes. */
  public void fixedCost(double cost) {
    constant += cost;
  }

  /**
   * Tilts ties against a variable. A tilt times the variable's range is a small number, whatever
   * the unit.
   */
  public void dislike(int variable, double tilt) {
    terms.get(variable).preference = tilt;
  }

  /**
   * Marks a bound as a target, which gives way by up to this reach if a fuse or a pattern leaves no
   * other choice.
   */
  public void target(int variable, double reach, Shortfall missPerUnit) {
    targets.add(new Target(variable, reach, 1, missPerUnit));
  }

  /** The same, for a bound that gives way only once other targets have. */
  public void lastResort(int variable, double reach, Shortfall missPerUnit) {
    targets.add(new Target(variable, reach, 500, missPerUnit));
  }

  /** Adds an equation, whose rank is its period or {@link #LAST}. */
  public int row(double value, int rank) {
    return program.row(value, rank);
  }

  /** Sets a coefficient. */
  public void set(int row, int variable, double coefficient) {
    program.set(row, variable, coefficient);
  }
}
