package io.hushgrid.bench.sweep;

import io.hushgrid.problems.central.CentralModel.Bracket;

/**
 * What the judge makes of a claim.
 *
 * @param grade The verdict.
 * @param detail Its cause, where the figures do not show it; or empty.
 * @param optimum What the judge had to find out about the whole problem's optimum.
 */
public record Judgement(Grade grade, String detail, Bracket optimum) {
  /** The cheapest plan that the centralised model found, or else its bound. */
  public double reference() {
    return Double.isFinite(optimum.most()) ? optimum.most() : optimum.least();
  }

  /** Whether that is only a bound, which no real plan need reach. */
  public boolean referenceIsBound() {
    return !Double.isFinite(optimum.most()) && Double.isFinite(optimum.least());
  }
}
