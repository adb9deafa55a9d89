package io.hushgrid.planning.supply;

import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPVariable;
import io.hushgrid.schemas.message.NetworkNode;
import org.jspecify.annotations.Nullable;

/**
 * One node's variables and rows: its flow, its balance, its curtailed solar and its priced
 * overloads.
 */
final class NodeModel {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  final MPVariable[] flow;
  final MPVariable[] spill;
  final MPConstraint[] balance;

  NodeModel(Solver solver, NetworkNode node, double hours, Scale scale) {
    int periods = node.baseLoadKw().length;
    flow = new MPVariable[periods];
    spill = new MPVariable[periods];
    balance = new MPConstraint[periods];
    for (int t = 0; t < periods; t++) {
      flow[t] = solver.variable(-INFINITY, INFINITY, 0);
      limit(solver, flow[t], 1, node.importLimitKw()[t], node.overloadPricePerKwh(), hours, scale);
      limit(
          solver,
          flow[t],
          -1,
          node.exportLimitKw()[t],
          node.exportOverloadPricePerKwh(),
          hours,
          scale);
      spill[t] = solver.variable(0, node.pvKw()[t] / scale.kw(), 0);
      double net = (node.baseLoadKw()[t] - node.pvKw()[t]) / scale.kw();
      balance[t] = solver.row(net, net);
      balance[t].setCoefficient(flow[t], 1);
      balance[t].setCoefficient(spill[t], -1);
    }
  }

  /**
   * Keeps a power, or minus that power, within a limit, or has it pay for the excess if the limit
   * has a price.
   */
  static void limit(
      Solver solver,
      MPVariable power,
      int sign,
      double limitKw,
      @Nullable Double pricePerKwh,
      double hours,
      Scale scale) {
    if (pricePerKwh != null && Double.isFinite(limitKw)) {
      MPConstraint row = solver.row(-INFINITY, limitKw / scale.kw());
      row.setCoefficient(power, sign);
      row.setCoefficient(solver.variable(0, INFINITY, scale.price(pricePerKwh * hours)), -1);
    } else if (sign > 0) {
      power.setUb(limitKw / scale.kw());
    } else {
      power.setLb(-limitKw / scale.kw());
    }
  }
}
