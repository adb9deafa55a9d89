package io.hushgrid.operator.run;

import static java.util.Objects.requireNonNull;

import io.hushgrid.planning.method.SealedGroup;
import io.hushgrid.planning.supply.Grids;
import io.hushgrid.protocol.query.DrawnCodec;
import io.hushgrid.schemas.message.Announcement;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.NetworkNode;
import io.hushgrid.schemas.message.NodeDelivery;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The totals of a metering run, and the flows that follow from them. */
final class MeteredSums {
  private final Announcement run;
  private final Map<SealedGroup, DrawnCodec.Amounts> totals = new HashMap<>();

  MeteredSums(Announcement run) {
    this.run = run;
  }

  void take(SealedGroup group, DrawnCodec codec, long[] total) {
    totals.put(group, codec.read(total, group.size().unit()));
  }

  /** The root's, and then each node's. */
  List<NodeDelivery> deliveries() {
    Grid grid = run.grid();
    List<List<SealedGroup>> below =
        Stream.<List<SealedGroup>>generate(ArrayList::new)
            .limit(grid.network().size() + 1L)
            .toList();
    totals.keySet().stream()
        .sorted(Comparator.comparingInt(SealedGroup::number))
        .forEach(group -> grid.nodesFrom(group.node()).forEach(node -> below.get(node).add(group)));
    return IntStream.range(0, below.size()).mapToObj(node -> at(node, below.get(node))).toList();
  }

  private NodeDelivery at(int node, List<SealedGroup> groups) {
    int agents = 0;
    long filled = 0;
    double deliveredKw = 0;
    double plannedKw = 0;
    for (SealedGroup group : groups) {
      DrawnCodec.Amounts said = requireNonNull(totals.get(group));
      // A false sum must not set the month's peak beyond what its members are certified for.
      double mostKw = group.size().mostKw();
      agents += group.size().agents();
      filled += Math.max(0, Math.min(group.size().agents(), said.filledAgents()));
      deliveredKw += Math.max(-mostKw, Math.min(mostKw, said.deliveredKw()));
      plannedKw += Math.max(-mostKw, Math.min(mostKw, said.plannedKw()));
    }
    NetworkNode place = node == 0 ? null : run.grid().network().get(node - 1);
    double flowKw = requireNonNull(run.terms().metering()).plannedFlowKw().get(node);
    return new NodeDelivery(
        place == null ? "" : place.id(),
        agents,
        (int) filled,
        deliveredKw,
        plannedKw,
        flowKw,
        flowKw + deliveredKw - plannedKw,
        (place == null ? Grids.connectionOf(run.grid()).importLimitKw() : place.importLimitKw())
            [0]);
  }
}
