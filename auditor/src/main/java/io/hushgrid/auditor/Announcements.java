package io.hushgrid.auditor;

import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Purpose;
import io.hushgrid.schemas.message.Announcement;
import io.hushgrid.schemas.message.Ceilings;
import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.ExpectedPool;
import io.hushgrid.schemas.message.FlowCommitment;
import io.hushgrid.schemas.message.Generator;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Metering;
import io.hushgrid.schemas.message.NetworkNode;
import io.hushgrid.schemas.message.OfferAsked;
import io.hushgrid.schemas.message.Segment;
import io.hushgrid.schemas.message.StandingLoad;
import io.hushgrid.schemas.message.Terms;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What an announcement must be for the rest of the audit to mean anything. A grid file's reader has
 * the same rules, but a dishonest operator need not have used it.
 */
final class Announcements {
  private Announcements() {}

  static void check(Announcement announcement, Bytes operator, Pins pins) {
    checkPin("operator", operator, pins.operator());
    checkPin("authority", announcement.authority(), pins.authority());
    checkPin("aggregator", announcement.aggregator(), pins.aggregator());
    Flaw.require(
        !announcement.terms().protocol().provesAbsence()
            || !operator.equals(announcement.aggregator()),
        "the operator names itself as the aggregator");
    Flaw.require(
        !operator.equals(announcement.authority()), "the operator names itself as the authority");
    Flaw.require(
        announcement.partitions() >= 1
            && announcement.fleetSize() >= 0
            && Arrays.stream(announcement.nodeSizes()).allMatch(size -> size >= 0)
            && Arrays.stream(announcement.nodeSizes()).asLongStream().sum()
                <= announcement.fleetSize(),
        "a count is out of range");
    Terms terms = announcement.terms();
    Flaw.require(
        terms.gap() >= 0 && terms.gap() <= 1 && isAmount(terms.epsDis()),
        "a tolerance is out of range");
    Grid grid = announcement.grid();
    int periods = grid.horizon().periods();
    Flaw.require(
        Stream.of(grid.baseLoadKw(), grid.pvKw(), grid.reserveKwPerAbsentAgent())
                .allMatch(series -> isSeries(series, periods))
            && (grid.connection() == null || isSound(grid.connection(), periods))
            && grid.generators().stream().allMatch(Announcements::isSound)
            && isPenalty(grid.shortfallPricePerKwh())
            && isTree(grid.network())
            && grid.network().stream().allMatch(node -> isSound(node, periods)),
        "the grid is not one that can be planned");
    Flaw.require(
        grid.commitments().stream().allMatch(promised -> isSound(promised, grid)),
        "a commitment does not fit the grid, or its prices are not convex");
    OfferAsked offer = terms.offer();
    Flaw.require(
        offer == null || (terms.purpose() == Purpose.TRIAL && isSound(offer, grid)),
        "the offer is no trial, or does not fit the grid");
    Metering metering = terms.metering();
    Flaw.require(
        metering == null
            || (grid.connection() != null
                && metering.plannedFlowKw().size() == grid.network().size() + 1),
        "the planned flows do not fit the grid");
    if (terms.protocol().hasPools()) {
      checkExpected(announcement.expected(), announcement.fleetSize(), grid);
    }
  }

  private static void checkExpected(Announcement.Expected expected, int gateways, Grid grid) {
    int periods = grid.horizon().periods();
    IntPredicate isNode = node -> node >= 0 && node <= grid.network().size();
    Flaw.require(
        expected.pools().stream()
                .allMatch(
                    pool ->
                        isNode.test(pool.node())
                            && pool.agents() >= 0
                            && pool.agents() <= Ceilings.MOST_AGENTS)
            && gateways + expected.pools().stream().mapToLong(ExpectedPool::agents).sum()
                <= Integer.MAX_VALUE / 2
            && expected.standing().stream().map(StandingLoad::node).distinct().count()
                == expected.standing().size()
            && expected.standing().stream()
                .allMatch(
                    load ->
                        isNode.test(load.node())
                            && isSeries(load.kw(), periods)
                            && load.unplannedAgents().length == periods
                            && Arrays.stream(load.unplannedAgents())
                                .allMatch(agents -> agents >= 0)),
        "the expected pools or the last plans do not fit the grid");
  }

  private static void checkPin(String party, Bytes key, @Nullable Bytes pinned) {
    if (pinned != null && !pinned.equals(key)) {
      throw new Flaw("the run's %s is %s, not the pinned %s", party, key, pinned);
    }
  }

  private static boolean isSound(Connection link, int periods) {
    return isSeries(link.importPricePerKwh(), periods)
        && isSeries(link.exportPricePerKwh(), periods)
        && areLimits(link.importLimitKw(), link.exportLimitKw(), periods)
        && isPenalty(link.overloadPricePerKwh())
        && isAmount(link.peakSoFarKw())
        && isAmount(link.peakPricePerKw())
        && isAmount(link.quadraticCost());
  }

  private static boolean isSound(FlowCommitment promised, Grid grid) {
    int periods = grid.horizon().periods();
    return promised.node() >= 0
        && promised.node() <= grid.network().size()
        && promised.widestPricePerKw() == 0
        && Stream.of(promised.kw(), promised.abovePricePerKwh(), promised.belowPricePerKwh())
            .allMatch(series -> isSeries(series, periods))
        && IntStream.range(0, periods)
            .allMatch(t -> promised.abovePricePerKwh()[t] + promised.belowPricePerKwh()[t] >= 0);
  }

  private static boolean isSound(OfferAsked offer, Grid grid) {
    return offer.node() >= 0
        && offer.node() <= grid.network().size()
        && offer.first() >= 0
        && offer.periods() >= 1
        && offer.periods() <= grid.horizon().periods() - offer.first()
        && (offer.baselineKw() == null || Double.isFinite(offer.baselineKw()));
  }

  private static boolean isSound(Generator generator) {
    double reachedKw = 0;
    for (Segment segment : generator.segments()) {
      if (!(segment.upToKw() > reachedKw
          && Double.isFinite(segment.upToKw() + segment.costPerKwh()))) {
        return false;
      }
      reachedKw = segment.upToKw();
    }
    return reachedKw > 0
        && generator.minKw() <= reachedKw
        && generator.initialHours() >= 0
        && Double.isFinite(generator.runningCostPerHour())
        && DoubleStream.of(
                generator.minKw(),
                generator.startCost(),
                generator.minUpHours(),
                generator.minDownHours())
            .allMatch(Announcements::isAmount);
  }

  private static boolean isSound(NetworkNode node, int periods) {
    return areLimits(node.importLimitKw(), node.exportLimitKw(), periods)
        && isPenalty(node.overloadPricePerKwh())
        && node.exportOverloadPricePerKwh() == null
        && isSeries(node.baseLoadKw(), periods)
        && node.pvKw().length == periods
        && Arrays.stream(node.pvKw()).allMatch(Announcements::isAmount);
  }

  private static boolean isTree(List<NetworkNode> nodes) {
    if (nodes.stream().anyMatch(node -> node.parent() < 0 || node.parent() > nodes.size())
        || nodes.stream().map(NetworkNode::id).distinct().count() < nodes.size()) {
      return false;
    }
    return nodes.stream().allMatch(node -> reachesRoot(node, nodes));
  }

  private static boolean reachesRoot(NetworkNode node, List<NetworkNode> nodes) {
    IntStream above =
        IntStream.iterate(node.parent(), at -> at != 0, at -> nodes.get(at - 1).parent());
    return above.limit(nodes.size()).count() < nodes.size();
  }

  private static boolean areLimits(double[] importKw, double[] exportKw, int periods) {
    return Stream.of(importKw, exportKw)
        .allMatch(limit -> limit.length == periods && Arrays.stream(limit).allMatch(kw -> kw >= 0));
  }

  private static boolean isPenalty(@Nullable Double price) {
    return price == null || isAmount(price);
  }

  static boolean isSeries(double[] values, int periods) {
    return values.length == periods && Arrays.stream(values).allMatch(Double::isFinite);
  }

  private static boolean isAmount(double value) {
    return value >= 0 && Double.isFinite(value);
  }
}
