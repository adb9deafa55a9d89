package io.hushgrid.schemas.message;

import org.jspecify.annotations.Nullable;

/**
 * Asks for the smoothed schedule at some prices, with its cost, a lower bound and its derivatives.
 *
 * @param at The prices and the smoothing.
 * @param curvatureBits Smoothing times the curvature is given in units of 2^-curvatureBits square
 *     kW.
 * @param survey Whether the answer begins with a priced survey, as it does after a drop-out.
 * @param basis The directions along which the curvature is given, in half the bits. Null for the
 *     periods themselves.
 * @param standing Whether its survey ends with the total that the member last confirmed.
 */
public record Prices(
    PricePoint at,
    int curvatureBits,
    boolean survey,
    @Nullable CurvatureBasis basis,
    boolean standing)
    implements Question {
  /** Prices that ask for no earlier total. */
  public Prices(PricePoint at, int curvatureBits, boolean survey, @Nullable CurvatureBasis basis) {
    this(at, curvatureBits, survey, basis, false);
  }

  @Override
  public Stage stage() {
    return survey ? Stage.SURVEY : Stage.SEARCH;
  }

  @Override
  public <R> R match(Cases<R> cases) {
    return cases.prices(this);
  }
}
