package io.hushgrid.agent.flex;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * Projects onto a polyhedron that is known by the inequalities that a schedule breaks.
 *
 * <p>A store's limits are often degenerate, as when a target leaves it one schedule. On those,
 * ojAlgo 56.1's active-set solver can run without end or stop at a wrong point, and an agent must
 * always answer. A dual method needs no feasible start, and is short for a unit Hessian.
 */
final class Projector {
  private static final int MAX_STEPS_PER_PERIOD = 200;
  private static final double DEPENDENT = 1e-9;
  private final Function<double[], List<Halfspace>> brokenBy;

  /** The face: independent inequalities that are held as equations. */
  private final List<Halfspace> rows = new ArrayList<>();

  // A QR factorisation: row i's normal is the sum over j <= i of factors[i][j] * basis[j].
  private final List<double[]> basis = new ArrayList<>();
  private final List<double[]> factors = new ArrayList<>();
  private double[] multipliers = {};

  Projector(Function<double[], List<Halfspace>> brokenBy) {
    this.brokenBy = brokenBy;
  }

  /**
   * The dual active-set method of Goldfarb and Idnani, for a unit Hessian. It starts from the last
   * projection's face, which is nearly always the right one again.
   */
  double[] project(double[] targetKw) {
    double[] kw = moveOntoFace(targetKw);
    for (int step = 0; step < MAX_STEPS_PER_PERIOD * kw.length; step++) {
      double[] now = kw;
      Optional<Halfspace> worst =
          brokenBy.apply(now).stream().max(Comparator.comparingDouble(row -> row.excess(now)));
      if (worst.isEmpty() || !enter(worst.get(), worst.get().excess(now))) {
        break;
      }
      kw = moveOntoFace(targetKw);
    }
    return kw;
  }

  /** Lets go of every row that pulls rather than pushes, and returns the face's nearest point. */
  private double[] moveOntoFace(double[] targetKw) {
    while (true) {
      double[] along = new double[rows.size()];
      for (int i = 0; i < along.length; i++) {
        double[] factor = factors.get(i);
        double rest = rows.get(i).excess(targetKw);
        for (int j = 0; j < i; j++) {
          rest -= factor[j] * along[j];
        }
        along[i] = rest / factor[i];
      }
      multipliers = inRows(along);
      int pulling = -1;
      for (int i = 0; i < along.length; i++) {
        if (multipliers[i] < (pulling < 0 ? -Halfspace.TOLERANCE : multipliers[pulling])) {
          pulling = i;
        }
      }
      if (pulling < 0) {
        double[] kw = targetKw.clone();
        for (int i = 0; i < along.length; i++) {
          subtract(kw, along[i], basis.get(i));
        }
        return kw;
      }
      drop(pulling);
    }
  }

  /**
   * Takes in a row that the nearest point breaks, dropping those whose multipliers reach 0 on the
   * way. False if the face cannot move towards it, which in a set that is not empty means that the
   * row is broken by rounding alone.
   */
  private boolean enter(Halfspace row, double excess) {
    double left = excess;
    while (true) {
      double[] factor = factor(row.normal().clone());
      double free = factor[rows.size()];
      double[] rates = inRows(factor);
      double step = free > DEPENDENT ? left / (free * free) : Double.POSITIVE_INFINITY;
      int blocking = -1;
      for (int i = 0; i < rates.length; i++) {
        if (rates[i] > DEPENDENT && multipliers[i] / rates[i] < step) {
          step = multipliers[i] / rates[i];
          blocking = i;
        }
      }
      if (blocking < 0) {
        if (free > DEPENDENT) {
          append(row);
        }
        return free > DEPENDENT;
      }
      subtract(multipliers, step, rates);
      left -= step * free * free;
      drop(blocking);
    }
  }

  private void append(Halfspace row) {
    double[] rest = row.normal().clone();
    double[] factor = factor(rest);
    double length = factor[rows.size()];
    Arrays.setAll(rest, t -> rest[t] / length);
    rows.add(row);
    basis.add(rest);
    factors.add(factor);
  }

  private void drop(int index) {
    List<Halfspace> later = List.copyOf(rows.subList(index + 1, rows.size()));
    System.arraycopy(multipliers, index + 1, multipliers, index, later.size());
    multipliers = Arrays.copyOf(multipliers, rows.size() - 1);
    for (List<?> list : List.of(rows, basis, factors)) {
      list.subList(index, list.size()).clear();
    }
    later.forEach(this::append);
  }

  /**
   * Takes the basis out of a vector, and returns its parts along it, then the length of the rest.
   */
  private double[] factor(double[] vector) {
    double[] factor = new double[basis.size() + 1];
    // Gram-Schmidt twice, which keeps the basis orthogonal to working precision.
    for (int pass = 0; pass < 2; pass++) {
      for (int j = 0; j < basis.size(); j++) {
        double part = Halfspace.dot(basis.get(j), vector);
        factor[j] += part;
        subtract(vector, part, basis.get(j));
      }
    }
    factor[basis.size()] = Math.sqrt(Halfspace.dot(vector, vector));
    return factor;
  }

  /** Writes a combination of the basis as one of the rows' normals. */
  private double[] inRows(double[] along) {
    double[] weights = Arrays.copyOf(along, rows.size());
    for (int i = weights.length - 1; i >= 0; i--) {
      double[] factor = factors.get(i);
      weights[i] /= factor[i];
      for (int j = 0; j < i; j++) {
        weights[j] -= factor[j] * weights[i];
      }
    }
    return weights;
  }

  private static void subtract(double[] from, double times, double[] vector) {
    for (int i = 0; i < from.length; i++) {
      from[i] -= times * vector[i];
    }
  }
}
