package io.hushgrid.schemas.message;

/**
 * A forest over the periods. Direction t moves the prices of period t and of all below it.
 *
 * @param parents The period above each, or {@link #ROOT}.
 * @param scales How far each direction moves those prices.
 */
public record CurvatureBasis(int[] parents, double[] scales) {
  /** The parent of a period that has none. */
  public static final int ROOT = -1;
}
