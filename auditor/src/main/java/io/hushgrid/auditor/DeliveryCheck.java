package io.hushgrid.auditor;

import static java.util.Objects.requireNonNull;

import io.hushgrid.protocol.query.DrawnCodec;
import io.hushgrid.schemas.message.Announcement;
import io.hushgrid.schemas.message.NetworkNode;
import io.hushgrid.schemas.message.NodeDelivery;
import io.hushgrid.series.Wording;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * Checks a metering run's outcome against its sums. It shares no arithmetic with the operator, on
 * purpose.
 */
final class DeliveryCheck {
  private final Announcement run;
  private final FleetSums sums;

  DeliveryCheck(Announcement run, FleetSums sums) {
    this.run = run;
    this.sums = sums;
  }

  void check(List<NodeDelivery> stated, Findings findings) {
    Flaw.require(
        stated.size() == run.grid().network().size() + 1,
        "it does not have one delivery for the root and each node");
    for (int node = 0; node < stated.size(); node++) {
      check(stated.get(node), node);
    }
    findings.state(
        "the fleet drew %s kW, and had confirmed %s; the readings are the hosts' word, and the planned flows the operator's",
        stated.get(0).deliveredKw(), stated.get(0).plannedKw());
  }

  private void check(NodeDelivery stated, int node) {
    List<GroupSums> below =
        sums.groups().stream()
            .filter(group -> run.grid().nodesFrom(group.node).anyMatch(at -> at == node))
            .toList();
    double deliveredKw = sum(below, DrawnCodec.Amounts::deliveredKw);
    double plannedKw = sum(below, DrawnCodec.Amounts::plannedKw);
    double plannedFlowKw = requireNonNull(run.terms().metering()).plannedFlowKw().get(node);
    long filled =
        below.stream()
            .mapToLong(
                group ->
                    Math.min(
                        group.cohort.headcount().agents(),
                        Math.max(0, group.drawn().filledAgents())))
            .sum();
    NetworkNode place = node == 0 ? null : run.grid().network().get(node - 1);
    double[] limitKw =
        place == null
            ? requireNonNull(run.grid().connection()).importLimitKw()
            : place.importLimitKw();
    Flaw.require(
        stated.id().equals(place == null ? "" : place.id())
            && stated.agents()
                == below.stream().mapToInt(group -> group.cohort.headcount().agents()).sum()
            && stated.filledAgents() == filled
            && stated.importLimitKw() == limitKw[0]
            && stated.plannedFlowKw() == plannedFlowKw
            && isNear(stated.deliveredKw(), deliveredKw)
            && isNear(stated.plannedKw(), plannedKw)
            && isNear(stated.flowKw(), plannedFlowKw + deliveredKw - plannedKw),
        "it misstates what was drawn at %s",
        place == null ? "the root" : "node " + Wording.quote(place.id()));
  }

  /** Each group counts up to the power that it is certified for. */
  private static double sum(List<GroupSums> groups, ToDoubleFunction<DrawnCodec.Amounts> part) {
    return groups.stream()
        .mapToDouble(
            group -> {
              double kw = part.applyAsDouble(group.drawn());
              return Math.signum(kw) * Math.min(Math.abs(kw), group.cohort.headcount().mostKw());
            })
        .sum();
  }

  private static boolean isNear(double stated, double found) {
    return Math.abs(stated - found) <= 1e-8 * Math.max(1, Math.abs(found));
  }
}
