package io.hushgrid.operator.metering;

import io.hushgrid.operator.rolling.PlanInForce;
import io.hushgrid.protocol.run.PlannedFlows;
import io.hushgrid.protocol.run.PlannedTotal;
import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.Metering;
import io.hushgrid.schemas.message.NetworkNode;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The run that meters one period of a plan.
 *
 * @param grid The plan's network over that period, with its limits alone.
 * @param plan The plan's flows in it.
 */
public record MeteringRequest(Grid grid, Metering plan) {
  /** That for a period whose middle the plan of some run covers. */
  public static MeteringRequest of(Horizon period, String planRunId, PlanInForce followed) {
    Grid planned = followed.grid();
    PlannedFlows flows = new PlannedFlows(planned, followed.plan());
    Instant from = Collections.max(List.of(period.start(), planned.horizon().start()));
    Duration covered =
        Duration.between(from, Collections.min(List.of(period.end(), planned.horizon().end())));
    Horizon shared =
        new Horizon(
            from, Collections.max(List.of(covered, Duration.ofSeconds(1))), 1, period.zone());
    Function<IntToDoubleFunction, double[]> mean =
        kw ->
            PlannedTotal.over(
                List.of(
                    new PlannedTotal(
                        planned.horizon().start(),
                        planned.horizon().step(),
                        IntStream.range(0, planned.horizon().periods()).mapToDouble(kw).toArray())),
                shared);
    double[] none = {0};
    List<NetworkNode> nodes = new ArrayList<>();
    for (NetworkNode node : planned.network()) {
      nodes.add(
          new NetworkNode(
              node.id(),
              node.parent(),
              mean.apply(t -> node.importLimitKw()[t]),
              mean.apply(t -> node.exportLimitKw()[t]),
              null,
              null,
              none,
              none));
    }
    Connection link = new Connection(none, mean.apply(t -> flows.limitKw(0, t)), none, none, 0, 0);
    List<Double> flowKw =
        IntStream.rangeClosed(0, nodes.size())
            .mapToObj(node -> mean.apply(t -> flows.flowKw(node, t))[0])
            .toList();
    return new MeteringRequest(
        new Grid(period, none, none, none, link, List.of(), null, nodes, ""),
        new Metering(planRunId, flowKw));
  }
}
