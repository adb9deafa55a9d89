package io.hushgrid.problems.central;

import com.google.ortools.Loader;
import com.google.ortools.linearsolver.MPConstraintProto;
import com.google.ortools.linearsolver.MPModelProto;
import com.google.ortools.linearsolver.MPModelRequest;
import com.google.ortools.linearsolver.MPSolutionResponse;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPVariableProto;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * A linear or mixed-integer program, built in Java and handed to OR-Tools in one call, which is
 * quickest for millions of variables.
 */
final class CentralProgram {
  static final double INFINITY = Double.POSITIVE_INFINITY;

  static {
    Loader.loadNativeLibraries();
  }

  private final MPModelProto.Builder model = MPModelProto.newBuilder();
  private final List<Row> rows = new ArrayList<>();
  private final List<Integer> binaries = new ArrayList<>();

  /** A row under construction. */
  static final class Row {
    private final MPConstraintProto.Builder proto = MPConstraintProto.newBuilder();

    Row plus(double coefficient, int variable) {
      if (coefficient != 0) {
        proto.addVarIndex(variable).addCoefficient(coefficient);
      }
      return this;
    }
  }

  int variable(double least, double most, double cost) {
    model.addVariable(
        MPVariableProto.newBuilder()
            .setLowerBound(least)
            .setUpperBound(most)
            .setObjectiveCoefficient(cost)
            .build());
    return model.getVariableCount() - 1;
  }

  int binary(double cost) {
    int binary = variable(0, 1, cost);
    binaries.add(binary);
    return binary;
  }

  double least(int variable) {
    return model.getVariable(variable).getLowerBound();
  }

  double most(int variable) {
    return model.getVariable(variable).getUpperBound();
  }

  int binaries() {
    return binaries.size();
  }

  int size() {
    return model.getVariableCount();
  }

  void forgetCosts() {
    model.getVariableBuilderList().forEach(variable -> variable.setObjectiveCoefficient(0));
  }

  /** One row for each period. */
  static Row[] rows(int periods, IntFunction<Row> row) {
    return IntStream.range(0, periods).mapToObj(row).toArray(Row[]::new);
  }

  Row row(double least, double most) {
    Row row = new Row();
    row.proto.setLowerBound(least).setUpperBound(most);
    rows.add(row);
    return row;
  }

  Row atMost(double most) {
    return row(-INFINITY, most);
  }

  boolean isMixed() {
    return !binaries.isEmpty();
  }

  String fingerprint() {
    return UUID.nameUUIDFromBytes(built().toByteArray()) + "-" + binaries.hashCode();
  }

  private MPModelProto built() {
    model.clearConstraint();
    rows.forEach(row -> model.addConstraint(row.proto.build()));
    return model.build();
  }

  /** A back end that knows no integers solves the relaxation. */
  MPSolutionResponse solve(BackEnd backEnd, double gap, Duration limit) {
    binaries.forEach(binary -> model.getVariableBuilder(binary).setIsInteger(backEnd.isMixed()));

    return MPSolver.solveWithProto(
        MPModelRequest.newBuilder()
            .setModel(built())
            .setSolverType(backEnd.type())
            .setSolverSpecificParameters(backEnd.settings(gap))
            .setSolverTimeLimitSeconds(limit.toMillis() / 1000.0)
            .build());
  }
}
