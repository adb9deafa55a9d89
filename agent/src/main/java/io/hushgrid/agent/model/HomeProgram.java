package io.hushgrid.agent.model;

import static java.util.Objects.requireNonNull;

import io.hushgrid.agent.flex.Shortfall;
import io.hushgrid.barrier.Program;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The linear program of one device, or of all behind one fuse, as the devices state it. */
public final class HomeProgram {
  /** The rank of a row that spans the horizon. */
  static final int LAST = Integer.MAX_VALUE;

  /** The tilt against charging at full power in the last period, rather than in the first. */
  static final double LATENESS = 6;

  private static final double FUSE_WEIGHT = 1e5;

  /** What is known of a variable beside its limits. */
  static final class Term {
    int device;
    int period;
    double kw;
    double cost;
    double preference;
    boolean shortfall;
    boolean metered;
  }

  /** The variables of a meter's two directions. */
  record BothWays(int drawn, int given) {}

  /**
   * A limit that gives way if nothing else can.
   *
   * @param reach How far it may move: down if negative.
   * @param weight What moving it costs against other limits.
   * @param miss The shortfall for each unit that it moves.
   */
  record Target(int variable, double reach, double weight, Shortfall miss) {}

  final Program program = new Program();
  final List<Term> terms = new ArrayList<>();
  final List<Target> targets = new ArrayList<>();

  /** The cost that no schedule changes. */
  double constant;

  /** The sum of the devices' own ranges of power. */
  final PowerRange range;

  /** The variable of their total in each period where the fuse can bind. */
  final Map<Integer, Integer> totals = new TreeMap<>();

  /** Those of each period in which the meter has yet to choose. */
  final Map<Integer, BothWays> undirected = new TreeMap<>();

  private int device;

  HomeProgram(HomeModel home) {
    PowerRange sum = PowerRange.zero(home.horizon().periods());
    for (DeviceModel model : home.devices()) {
      model.addTo(this);
      device++;
      sum = sum.plus(model.range());
    }
    range = sum;
    Optional.ofNullable(home.bill()).ifPresent(bill -> bill.addTo(this));
    addFuse(home.fuse(), home.horizon().hours());
  }

  private void addFuse(PowerRange fuse, double hours) {
    double[] leastKw = range.leastKw();
    double[] mostKw = range.mostKw();
    Map<Integer, Integer> rows = new HashMap<>();
    Shortfall miss = new Shortfall("", "fuse", hours);
    for (int t = 0; t < leastKw.length; t++) {
      double least = fuse.leastKw()[t];
      double most = fuse.mostKw()[t];
      if (mostKw[t] > most || leastKw[t] < least) {
        int total =
            variable(
                Math.max(least, Math.min(most, leastKw[t]) - 1),
                Math.min(most, Math.max(least, mostKw[t]) + 1));
        targets.add(new Target(total, Math.max(0, mostKw[t] - most + 1), FUSE_WEIGHT, miss));
        targets.add(new Target(total, Math.min(0, leastKw[t] - least - 1), FUSE_WEIGHT, miss));
        totals.put(t, total);
        rows.put(t, row(0, t));
        set(requireNonNull(rows.get(t)), total, -1);
      }
    }
    for (int j = 0; j < terms.size(); j++) {
      Term term = terms.get(j);
      Integer row = rows.get(term.period);
      if (row != null) {
        set(row, j, term.kw);
      }
    }
  }

  /**
   * Adds to a copy of the program a variable for how far each target moves, in their order. Returns
   * the costs that weigh those moves.
   */
  double[] letTargetsGiveWay(Program copy) {
    double[] costs = new double[copy.size() + targets.size()];
    for (Target target : targets) {
      int moved =
          copy.twin(target.variable(), Math.min(0, target.reach()), Math.max(0, target.reach()));
      costs[moved] = Math.signum(target.reach()) * target.weight();
    }
    return costs;
  }

  /** Makes it a target that no car goes without more at a price than in some solution. */
  void limitShortfalls(IntToDoubleFunction solution) {
    for (int j = 0; j < terms.size(); j++) {
      if (terms.get(j).shortfall) {
        double most = solution.applyAsDouble(j);
        target(j, program.most(j) - most, new Shortfall("", "energy", 0));
        program.limit(j, 0, most);
      }
    }
  }

  /** The variables of a device, in the order that it added them. */
  IntStream variablesOf(int index) {
    return IntStream.range(0, terms.size()).filter(j -> terms.get(j).device == index);
  }

  /** Adds a variable that is not power. */
  int variable(double least, double most) {
    Term term = new Term();
    term.device = device;
    terms.add(term);
    return program.variable(least, most);
  }

  /** Adds power in a period: drawn if the sign is 1, and given if it is -1. */
  int power(int period, int sign, double least, double most) {
    int variable = variable(least, most);
    terms.get(variable).period = period;
    terms.get(variable).kw = sign;
    return variable;
  }

  /** Adds energy that a car goes without, at a price. */
  int shortfall(double most, double price) {
    int variable = variable(0, most);
    cost(variable, price);
    terms.get(variable).shortfall = true;
    return variable;
  }

  /** Adds a flow through the meter in one direction, at its price. */
  int metered(double most, double price) {
    int variable = variable(0, most);
    cost(variable, price);
    terms.get(variable).metered = true;
    return variable;
  }

  /** Gives a variable a cost of the device's own. */
  void cost(int variable, double cost) {
    terms.get(variable).cost = cost;
  }

  /**
   * Tilts ties against a variable. A tilt times the variable's range is a small number, whatever
   * the unit.
   */
  void dislike(int variable, double tilt) {
    terms.get(variable).preference = tilt;
  }

  /**
   * Marks a limit as a target, which gives way by up to this reach if a fuse or a pattern leaves no
   * other choice.
   */
  void target(int variable, double reach, Shortfall missPerUnit) {
    targets.add(new Target(variable, reach, 1, missPerUnit));
  }

  /** The same, for a limit that gives way only once other targets have. */
  void lastResort(int variable, double reach, Shortfall missPerUnit) {
    targets.add(new Target(variable, reach, 500, missPerUnit));
  }

  /** Adds an equation, whose rank is its period or {@link #LAST}. */
  int row(double value, int rank) {
    return program.row(value, rank);
  }

  /** Sets a coefficient. */
  void set(int row, int variable, double coefficient) {
    program.set(row, variable, coefficient);
  }
}
