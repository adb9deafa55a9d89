package io.hushgrid.auditor;

import io.hushgrid.protocol.crypto.Hash;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.message.Announcement;
import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.Generator;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Segment;
import io.hushgrid.schemas.message.Terms;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What an announcement must be for the rest of the audit to mean anything. */
final class Announcements {
  private Announcements() {}

  static void check(Announcement announcement, Bytes operator, Pins pins) {
    checkPin("operator", operator, pins.operator());
    checkPin("authority", announcement.authority(), pins.authority());
    checkPin("aggregator", announcement.aggregator(), pins.aggregator());
    Flaw.require(
        announcement.terms().protocol() == Protocol.FIRST
            || !operator.equals(announcement.aggregator()),
        "the operator names itself as the aggregator");
    Flaw.require(
        !operator.equals(announcement.authority()), "the operator names itself as the authority");
    Flaw.require(
        announcement.partitions() >= 1 && announcement.fleetSize() >= 0, "a count is out of range");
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
            && grid.generators().stream().allMatch(Announcements::isSound),
        "the grid is not one that can be planned");
  }

  private static void checkPin(String party, Bytes key, @Nullable Bytes pinned) {
    if (pinned != null && !pinned.equals(key)) {
      throw new Flaw(
          "the run's "
              + party
              + " is "
              + Hash.fingerprint(key)
              + ", not the pinned "
              + Hash.fingerprint(pinned));
    }
  }

  private static boolean isSound(Connection link, int periods) {
    return isSeries(link.importPricePerKwh(), periods)
        && isSeries(link.exportPricePerKwh(), periods)
        && Stream.of(link.importLimitKw(), link.exportLimitKw())
            .allMatch(
                limit -> limit.length == periods && Arrays.stream(limit).allMatch(kw -> kw >= 0))
        && isAmount(link.peakPricePerKw())
        && isAmount(link.quadraticCost());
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

  static boolean isSeries(double[] values, int periods) {
    return values.length == periods && Arrays.stream(values).allMatch(Double::isFinite);
  }

  private static boolean isAmount(double value) {
    return value >= 0 && Double.isFinite(value);
  }
}
