package io.hushgrid.result;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.NetworkNode;
import io.hushgrid.schemas.message.Plan;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a back-test found, and the document {@code backtest.json}.
 *
 * @param grid The grid as it really was, over the whole span.
 * @param agents The households.
 * @param runs The rolling runs.
 * @param failedRuns Those that ended with no plan.
 * @param failures When and why the first of them did.
 * @param drawn What was really drawn, with its supply and its cost.
 * @param requestedKwh What the cars asked for.
 * @param deliveredKwh What they got.
 * @param noPlan What the same fleet draws with no planning.
 * @param noPlanKwh What the cars then get.
 * @param owed What the households' tariffs come to.
 * @param hindsight The best that can be done with the whole span known; null if that was not
 *     solved.
 */
public record BacktestResult(
    Grid grid,
    int agents,
    int runs,
    int failedRuns,
    List<String> failures,
    Plan drawn,
    double requestedKwh,
    double deliveredKwh,
    Plan noPlan,
    double noPlanKwh,
    BacktestResult.Owed owed,
    BacktestResult.@Nullable Standing hindsight) {
  /** How many failed runs are described. */
  public static final int MOST_FAILURES = 5;

  private static final int VERSION = 1;
  private static final ObjectMapper JSON = new ObjectMapper();

  /**
   * How one way of running the fleet did.
   *
   * @param isBound Whether rules that are not convex were left out, so that no plan need reach it.
   */
  public record Standing(
      double cost, double peakKw, double overloadKwh, double deliveredKwh, boolean isBound) {}

  /** The households' bills, those with no planning, and their compensation. */
  public record Owed(double billCost, double noPlanBillCost, double compensation) {
    /** Whether any household has a tariff. */
    public boolean matters() {
      return billCost != 0 || noPlanBillCost != 0 || compensation != 0;
    }
  }

  /**
   * What planning gains the utility. What households save on their bills is theirs, and they are
   * compensated.
   */
  public double kept() {
    return noPlan.cost() - drawn.cost() - (owed.noPlanBillCost - owed.billCost) - owed.compensation;
  }

  /** The same, beside hindsight. */
  public BacktestResult beside(Standing best) {
    return new BacktestResult(
        grid,
        agents,
        runs,
        failedRuns,
        failures,
        drawn,
        requestedKwh,
        deliveredKwh,
        noPlan,
        noPlanKwh,
        owed,
        best);
  }

  /** How the planned fleet did. */
  public Standing planned() {
    return standingOf(drawn, deliveredKwh);
  }

  /** How it does with no planning. */
  public Standing unplanned() {
    return standingOf(noPlan, noPlanKwh);
  }

  /**
   * What was bought in each period; on an island, what the generators gave and what they could not.
   */
  public double[] suppliedKw(Plan plan) {
    return IntStream.range(0, plan.importKw().length)
        .mapToDouble(
            t ->
                plan.importKw()[t]
                    + (grid.connection() != null
                        ? 0
                        : plan.generators().stream().mapToDouble(unit -> unit.kw()[t]).sum()))
        .toArray();
  }

  private Standing standingOf(Plan plan, double kwh) {
    return new Standing(
        plan.cost(),
        Arrays.stream(suppliedKw(plan)).max().orElse(0),
        plan.overloadKwh(),
        kwh,
        false);
  }

  /** The document as text. */
  public String json() {
    ObjectNode json =
        JSON.createObjectNode()
            .put("formatVersion", VERSION)
            .put("currency", grid.currency().isEmpty() ? null : grid.currency())
            .put("agents", agents)
            .put("runs", runs)
            .put("failedRuns", failedRuns);
    add(json, planned())
        .put("requestedKwh", requestedKwh)
        .put("shortfallKwh", drawn.shortfallKwh());
    if (owed.matters()) {
      json.put("billCost", owed.billCost)
          .put("compensation", owed.compensation)
          .put("kept", kept());
    }
    ResultJson.addCommitments(json, drawn, grid);
    add(json.putObject("noPlan"), unplanned());
    if (hindsight != null) {
      add(json.putObject("hindsight"), hindsight).put("isBound", hindsight.isBound);
    }
    ResultJson.addHorizon(json, grid.horizon());
    ResultJson.addSupply(json, drawn);
    ArrayNode nodes = json.putArray("nodes");
    for (NetworkNode node : grid.network()) {
      ResultJson.addFlows(nodes.addObject(), node, drawn.nodes().get(nodes.size() - 1));
    }
    return json.removeNulls().toPrettyString() + "\n";
  }

  private static ObjectNode add(ObjectNode json, Standing standing) {
    return json.put("cost", standing.cost)
        .put("peakKw", standing.peakKw)
        .put("overloadKwh", standing.overloadKwh)
        .put("deliveredKwh", standing.deliveredKwh);
  }
}
