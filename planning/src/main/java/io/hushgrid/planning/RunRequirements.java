package io.hushgrid.planning;

import io.hushgrid.planning.supply.Grids;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.Purpose;
import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Terms;
import io.hushgrid.series.BadInputException;
import java.util.function.BiConsumer;

/** What a grid needs of a run's method and protocol. */
public final class RunRequirements {
  private RunRequirements() {}

  /**
   * The terms to announce: under protocol 1, auto is chain.
   *
   * @throws BadInputException naming what the protocol or the method cannot serve
   */
  public static Terms check(Grid grid, Terms terms) {
    Method method = terms.method();
    Protocol protocol = terms.protocol();
    needsProtocol(method == Method.NEWTON && !protocol.hasNewton(), "the method newton");
    checkLatest(grid, terms);
    needsProtocol(!protocol.allows(terms.purpose()), "dryRun");
    if (!protocol.hasFullGrid()) {
      Connection link = Grids.connectionOf(grid);
      needsProtocol(!grid.network().isEmpty(), "a network");
      needsProtocol(grid.shortfallPricePerKwh() != null, "shortfallPricePerKwh");
      needsProtocol(link.overloadPricePerKwh() != null, "overloadPricePerKwh");
      needsProtocol(link.peakSoFarKw() > 0, "peakSoFarKw");
    }
    if (grid.shortfallPricePerKwh() != null && method != Method.NEWTON && method != Method.AUTO) {
      throw new BadInputException(
          "shortfallPricePerKwh needs the method newton, not "
              + method.label()
              + "; use auto or newton");
    }
    if (!grid.network().isEmpty() && (method == Method.APM || method == Method.APM_POLYHEDRAL)) {
      throw new BadInputException(
          method.label()
              + " knows one balance of power, and this grid has a network; use auto, newton or chain");
    }
    return terms
        .withMethod(method == Method.AUTO && !protocol.hasNewton() ? Method.CHAIN : method)
        .withPacing(terms.paced() && protocol.hasPacing());
  }

  private static void checkLatest(Grid grid, Terms terms) {
    Protocol protocol = terms.protocol();
    BiConsumer<Boolean, String> needs =
        (lacks, what) -> {
          if (lacks) {
            throw new BadInputException(
                what + " needs protocol 3, and runs use protocol " + protocol);
          }
        };
    needs.accept(
        terms.purpose() == Purpose.METERING && !protocol.allows(Purpose.METERING), "metering");
    needs.accept(!protocol.hasTrading() && !grid.commitments().isEmpty(), "a commitment");
    needs.accept(!protocol.hasTrading() && grid.operatorIsSupplier(), "operatorIsSupplier");
    needs.accept(!protocol.hasTrading() && terms.offer() != null, "an offer");
    if (terms.offer() != null && terms.method().projects()) {
      throw new BadInputException("an offer needs the method auto, chain or newton");
    }
  }

  private static void needsProtocol(boolean used, String what) {
    if (used) {
      throw new BadInputException(
          what
              + " needs protocol 2, and this run would use protocol 1; move to a later one, or do without it");
    }
  }
}
