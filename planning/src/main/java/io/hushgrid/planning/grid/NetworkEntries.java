package io.hushgrid.planning.grid;

import io.hushgrid.schemas.message.NetworkNode;
import io.hushgrid.series.Quantity;
import io.hushgrid.series.Wording;
import io.hushgrid.series.document.Value;
import io.hushgrid.series.source.SeriesReader;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Reads a grid's network, which must be a tree under the connection. */
final class NetworkEntries {
  /** Nodes times periods. A grid and its plan must fit one record. */
  private static final int MAX_NODE_PERIODS = 40_000;

  private NetworkEntries() {}

  static List<NetworkNode> read(Value list, SeriesReader series, int periods) {
    List<Value> entries = list.isLeftOut() ? List.of() : list.items();
    if (entries.size() > MAX_NODE_PERIODS / periods) {
      throw list.refuse(
          "more than the limit of "
              + MAX_NODE_PERIODS / periods
              + " nodes for "
              + periods
              + " periods; leave out those that never bind, or take longer periods");
    }
    List<String> ids = new ArrayList<>();
    for (Value entry : entries) {
      Value named = entry.get("id");
      if (ids.contains(named.id())) {
        throw named.refuse("two nodes are called " + Wording.quote(named.id()) + "; rename one");
      }
      ids.add(named.id());
    }
    List<NetworkNode> nodes =
        IntStream.range(0, ids.size())
            .mapToObj(
                i ->
                    node(
                        ids.get(i),
                        entries.get(i).of("node " + Wording.plain(ids.get(i))),
                        ids,
                        series))
            .toList();
    for (int i = 0; i < nodes.size(); i++) {
      List<String> path = new ArrayList<>();
      for (int above = nodes.get(i).parent();
          above != 0 && path.size() < nodes.size();
          above = nodes.get(above - 1).parent()) {
        path.add(ids.get(above - 1));
        if (above == i + 1) {
          throw entries
              .get(i)
              .get("parent")
              .refuse(
                  "the nodes "
                      + Wording.list(path)
                      + " form a cycle; a network is a tree, so give one of them another parent or none");
        }
      }
    }
    return nodes;
  }

  private static NetworkNode node(String id, Value entry, List<String> ids, SeriesReader series) {
    entry.allow(
        "id",
        "parent",
        "importLimitKw",
        "exportLimitKw",
        "overloadPricePerKwh",
        "baseLoadKw",
        "pvKw");
    Value parent = entry.get("parent");
    if (!parent.isLeftOut() && !ids.contains(parent.id())) {
      throw parent.refuse(
          "there is no node "
              + Wording.quote(parent.id())
              + "; "
              + Wording.suggest(parent.id(), ids));
    }
    return new NetworkNode(
        id,
        parent.isLeftOut() ? 0 : ids.indexOf(parent.id()) + 1,
        series.nonNegative(entry.get("importLimitKw"), Quantity.POWER, Double.POSITIVE_INFINITY),
        series.nonNegative(entry.get("exportLimitKw"), Quantity.POWER, Double.POSITIVE_INFINITY),
        GridFile.penalty(entry.get("overloadPricePerKwh")),
        null,
        series.read(entry.get("baseLoadKw"), Quantity.POWER, 0),
        series.nonNegative(entry.get("pvKw"), Quantity.POWER, 0));
  }
}
