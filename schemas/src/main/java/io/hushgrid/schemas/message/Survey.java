package io.hushgrid.schemas.message;

import io.hushgrid.schemas.Bytes;

/**
 * The first question to a cohort. The answer is two counts (devices outside the method's exact
 * form, and batteries with losses), the least and the most power in each period, the least and the
 * most total, then one point for each ordering.
 *
 * @param stated Whether to answer with the power bounds as stated, as the paper's method needs,
 *     rather than those within reach.
 * @param orderings Orderings of the T+1 coordinates, end to end, as little-endian 16-bit numbers.
 *     Coordinate T holds minus the total.
 * @param priced Whether the answer ends with what newton needs to know.
 * @param standing Whether the total that the member last confirmed follows that.
 */
public record Survey(boolean stated, Bytes orderings, boolean priced, boolean standing)
    implements Question {
  /** A survey that asks for no earlier total. */
  public Survey(boolean stated, Bytes orderings, boolean priced) {
    this(stated, orderings, priced, false);
  }

  @Override
  public Stage stage() {
    return Stage.SURVEY;
  }

  @Override
  public <R> R match(Cases<R> cases) {
    return cases.survey(this);
  }
}
