package io.hushgrid.schemas.message;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The operator's side of the problem. Each series has one value per period.
 *
 * @param horizon The periods to plan.
 * @param baseLoadKw Load that cannot be moved.
 * @param pvKw Free supply that may be curtailed.
 * @param reserveKwPerAbsentAgent Load to allow for each agent that is left out of the cohort.
 * @param connection The link to a wider grid; null on an island.
 * @param generators The units that the operator dispatches.
 * @param shortfallPricePerKwh The price at which a car may get less than it could reach; null if it
 *     may not.
 * @param network The nodes under the connection, which form a tree.
 * @param currency What its money is called, for display; may be empty.
 * @param commitments The flows that have been promised.
 * @param operatorIsSupplier Whether households pay their bills to the operator, so that those are
 *     no part of a plan's cost.
 */
public record Grid(
    Horizon horizon,
    double[] baseLoadKw,
    double[] pvKw,
    double[] reserveKwPerAbsentAgent,
    @Nullable Connection connection,
    List<Generator> generators,
    @Nullable Double shortfallPricePerKwh,
    List<NetworkNode> network,
    String currency,
    List<FlowCommitment> commitments,
    boolean operatorIsSupplier) {
  /** A grid that protocol 2 can hold. */
  public Grid(
      Horizon horizon,
      double[] baseLoadKw,
      double[] pvKw,
      double[] reserveKwPerAbsentAgent,
      @Nullable Connection connection,
      List<Generator> generators,
      @Nullable Double shortfallPricePerKwh,
      List<NetworkNode> network,
      String currency) {
    this(
        horizon,
        baseLoadKw,
        pvKw,
        reserveKwPerAbsentAgent,
        connection,
        generators,
        shortfallPricePerKwh,
        network,
        currency,
        List.of(),
        false);
  }

  /** The same grid with other commitments. */
  public Grid withCommitments(List<FlowCommitment> others) {
    return new Grid(
        horizon,
        baseLoadKw,
        pvKw,
        reserveKwPerAbsentAgent,
        connection,
        generators,
        shortfallPricePerKwh,
        network,
        currency,
        others,
        operatorIsSupplier);
  }

  /** The same grid with one commitment more. */
  public Grid with(FlowCommitment another) {
    return withCommitments(Stream.concat(commitments.stream(), Stream.of(another)).toList());
  }

  /** A grid that protocol 1 can hold. */
  public Grid(
      Horizon horizon,
      double[] baseLoadKw,
      double[] pvKw,
      double[] reserveKwPerAbsentAgent,
      @Nullable Connection connection,
      List<Generator> generators) {
    this(
        horizon,
        baseLoadKw,
        pvKw,
        reserveKwPerAbsentAgent,
        connection,
        generators,
        null,
        List.of(),
        "");
  }

  /** The same grid with another connection and other generators. */
  public Grid withSupply(@Nullable Connection link, List<Generator> units) {
    return new Grid(
        horizon,
        baseLoadKw,
        pvKw,
        reserveKwPerAbsentAgent,
        link,
        units,
        shortfallPricePerKwh,
        network,
        currency,
        commitments,
        operatorIsSupplier);
  }

  /** The same grid with its money unnamed, as protocol 1 announces it. */
  public Grid withoutCurrency() {
    return new Grid(
        horizon,
        baseLoadKw,
        pvKw,
        reserveKwPerAbsentAgent,
        connection,
        generators,
        shortfallPricePerKwh,
        network,
        "",
        commitments,
        operatorIsSupplier);
  }

  /** The same grid with other fixed loads and another network. */
  public Grid withLoads(
      double[] baseKw, double[] solarKw, double[] reserveKw, List<NetworkNode> nodes) {
    return new Grid(
        horizon,
        baseKw,
        solarKw,
        reserveKw,
        connection,
        generators,
        shortfallPricePerKwh,
        nodes,
        currency,
        commitments,
        operatorIsSupplier);
  }

  /** The same grid on another horizon, to which each of its series is changed in the same way. */
  public Grid on(Horizon other, UnaryOperator<double[]> change) {
    return new Grid(
        other,
        change.apply(baseLoadKw),
        change.apply(pvKw),
        change.apply(reserveKwPerAbsentAgent),
        connection == null ? null : connection.withEachSeries(change),
        generators,
        shortfallPricePerKwh,
        network.stream().map(node -> node.withEachSeries(change)).toList(),
        currency,
        commitments.stream().map(promised -> promised.withEachSeries(change)).toList(),
        operatorIsSupplier);
  }

  /**
   * The number of the node that a certificate names, where 0 is the root; -1 if the network lacks
   * it. Without a network, all is at the root.
   */
  public int nodeNumber(String id) {
    if (id.isEmpty() || network.isEmpty()) {
      return 0;
    }
    return IntStream.rangeClosed(1, network.size())
        .filter(node -> network.get(node - 1).id().equals(id))
        .findFirst()
        .orElse(-1);
  }

  /** A node's number, and those of the nodes above it up to the root. */
  public IntStream nodesFrom(int node) {
    return IntStream.iterate(
        node, at -> at >= 0, at -> at == 0 ? -1 : network.get(at - 1).parent());
  }

  /**
   * Whether its supply has yes-or-no choices: generators, or a period in which selling earns more
   * than buying costs.
   */
  public boolean hasChoices() {
    Connection link = connection;
    return !generators.isEmpty()
        || (link != null
            && IntStream.range(0, horizon.periods())
                .anyMatch(
                    t ->
                        link.exportLimitKw()[t] > 0
                            && link.exportPricePerKwh()[t] > link.importPricePerKwh()[t]));
  }
}
