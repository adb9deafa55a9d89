package io.hushgrid.bench.sweep;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.hushgrid.bench.InstanceFiles;
import io.hushgrid.problems.Instance;
import io.hushgrid.problems.central.CentralModel.Bracket;
import io.hushgrid.problems.sweep.Recipe;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * One problem of a sweep, planned and judged.
 *
 * @param recipe The problem.
 * @param claim What the run said; null if it threw an exception.
 * @param judgement What the judge says.
 * @param plannerSeconds The run's time.
 * @param referenceSeconds The time for sizing the problem and judging it.
 */
record Swept(
    Recipe recipe,
    @Nullable Claim claim,
    Judgement judgement,
    double plannerSeconds,
    double referenceSeconds) {
  static final String HEADER =
      "  seed homes periods method rounds           cost       reference   excess% stop                 verdict     planner  judge tags";

  static Judgement error(Throwable problem) {
    StackTraceElement[] trace = problem.getStackTrace();
    return new Judgement(
        Grade.ERROR,
        problem + (trace.length == 0 ? "" : " at " + trace[0]),
        new Bracket(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY));
  }

  Grade grade() {
    return judgement.grade();
  }

  String line() {
    double cost = claim == null || claim.plan() == null ? Double.NaN : claim.plan().cost();
    double reference = judgement.reference();
    return String.format(
        Locale.ROOT,
        "%6d %5d %7d %-6s %6s %14s %15s %9s %-20s %-11s %7.2f %6.2f %s%s",
        recipe.seed(),
        recipe.households(),
        recipe.horizon().periods(),
        claim == null ? "-" : claim.method().label(),
        claim == null ? "-" : claim.rounds(),
        figure("%.4f", cost),
        (judgement.referenceIsBound() ? ">=" : "") + figure("%.4f", reference),
        figure("%.2f", 100 * (cost - reference) / Math.max(1, Math.abs(reference))),
        claim == null || claim.stopReason().isEmpty() ? "-" : claim.stopReason(),
        grade().label(),
        plannerSeconds,
        referenceSeconds,
        recipe.labels(),
        judgement.detail().isEmpty() ? "" : " (" + judgement.detail() + ")");
  }

  private static String figure(String format, double value) {
    return Double.isFinite(value) ? String.format(Locale.ROOT, format, value) : "-";
  }

  /** Writes the problem, and what a run of it should give, into a folder of its own. */
  void write(Instance instance, Path out) throws IOException {
    Path folder = Files.createDirectories(out.resolve("seed-" + recipe.seed()));
    InstanceFiles.writeGrid(instance, folder.resolve("grid.json"));
    InstanceFiles.writeFleet(instance, folder.resolve("fleet.json"));
    ObjectNode expected =
        new ObjectMapper()
            .createObjectNode()
            .put(
                "about",
                "Seed "
                    + recipe.seed()
                    + " of the sweep, "
                    + grade().label()
                    + ": "
                    + recipe.labels())
            .put(
                "status",
                judgement.reference() == Double.POSITIVE_INFINITY ? "infeasible" : "plan");
    if (Double.isFinite(judgement.reference())) {
      expected.put("cost", judgement.reference()).put("within", Judge.WITHIN);
    }
    if (judgement.referenceIsBound()) {
      expected.put("costIsBound", true);
    }
    expected.put("maxRounds", Judge.MOST_ROUNDS);
    Files.writeString(folder.resolve("expected.json"), expected.toPrettyString() + "\n");
  }
}
