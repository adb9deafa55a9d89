package io.hushgrid.planning.grid;

import io.hushgrid.schemas.message.FlowCommitment;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.NetworkNode;
import io.hushgrid.series.BadInputException;
import io.hushgrid.series.Quantity;
import io.hushgrid.series.Wording;
import io.hushgrid.series.document.Value;
import io.hushgrid.series.source.SeriesReader;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Reads a grid's commitments. */
final class CommitmentEntries {
  private static final int MOST = 50;

  private CommitmentEntries() {}

  static List<FlowCommitment> read(Value list, SeriesReader series, Grid grid) {
    List<Value> entries = list.isLeftOut() ? List.of() : list.items();
    if (entries.size() > MOST) {
      throw list.refuse(
          "more than the limit of "
              + MOST
              + " commitments; join those of one node into one series");
    }
    Map<String, FlowCommitment> byName = new LinkedHashMap<>();
    for (Value entry : entries) {
      String name = entry.get("name").id();
      if (byName.put(
              name, commitment(name, entry.of("commitment " + Wording.plain(name)), series, grid))
          != null) {
        throw entry
            .get("name")
            .refuse("two commitments are called " + Wording.quote(name) + "; rename one");
      }
    }
    return List.copyOf(byName.values());
  }

  private static FlowCommitment commitment(
      String name, Value entry, SeriesReader series, Grid grid) {
    entry.allow(
        "name", "node", "kw", "abovePricePerKwh", "belowPricePerKwh", "from", "until", "firm");
    Horizon horizon = grid.horizon();
    Instant from = time(entry.get("from"), horizon, Instant.MIN);
    Instant until = time(entry.get("until"), horizon, Instant.MAX);
    if (!from.isBefore(until)) {
      throw entry.get("until").expected("a time after its from");
    }
    int[] window =
        IntStream.range(0, horizon.periods())
            .filter(t -> !horizon.startOf(t).isBefore(from) && horizon.startOf(t).isBefore(until))
            .toArray();
    double[] kw = new double[horizon.periods()];
    double[] above = new double[kw.length];
    double[] below = new double[kw.length];
    if (window.length > 0) {
      // A position's file need not reach beyond its window.
      SeriesReader within = series.within(window[0], window.length);
      System.arraycopy(
          within.read(entry.get("kw"), Quantity.POWER), 0, kw, window[0], window.length);
      System.arraycopy(
          within.read(entry.get("abovePricePerKwh"), Quantity.PRICE, 0),
          0,
          above,
          window[0],
          window.length);
      System.arraycopy(
          within.read(entry.get("belowPricePerKwh"), Quantity.PRICE, 0),
          0,
          below,
          window[0],
          window.length);
    }
    for (int t : window) {
      if (above[t] + below[t] < 0) {
        throw entry
            .get("belowPricePerKwh")
            .refuse(
                "with abovePricePerKwh it adds up to "
                    + Wording.number(above[t] + below[t])
                    + " in "
                    + series.period(t)
                    + ". A surplus would then sell for more than a lack costs, which is not convex; make their sum 0 or more");
      }
      if (Math.max(above[t], below[t]) > GridFile.MAX_PENALTY) {
        throw entry
            .get(above[t] > below[t] ? "abovePricePerKwh" : "belowPricePerKwh")
            .expected("a price of at most 1,000,000");
      }
    }
    return new FlowCommitment(
        name,
        node(entry.get("node"), grid),
        kw,
        above,
        below,
        !entry.get("firm").isLeftOut() && entry.get("firm").flag(),
        0);
  }

  private static Instant time(Value value, Horizon horizon, Instant otherwise) {
    return value.isLeftOut() ? otherwise : value.time(horizon.zone()).toInstant();
  }

  private static int node(Value named, Grid grid) {
    try {
      return nodeOf(named.isLeftOut() ? "" : named.id(), grid);
    } catch (BadInputException e) {
      throw named.refuse(String.valueOf(e.getMessage()));
    }
  }

  /** The number of the node whose flow is meant, where an empty id means the connection. */
  static int nodeOf(String id, Grid grid) {
    List<String> ids = grid.network().stream().map(NetworkNode::id).toList();
    if (id.isEmpty() && grid.connection() == null) {
      throw new BadInputException("an island has no connection; name a node");
    }
    if (!id.isEmpty() && !ids.contains(id)) {
      throw new BadInputException(
          "there is no node "
              + Wording.quote(id)
              + "; "
              + (ids.isEmpty() ? "the grid has no network" : Wording.suggest(id, ids)));
    }
    return ids.indexOf(id) + 1;
  }
}
