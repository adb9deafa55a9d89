package io.hushgrid.schemas.message;

import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What it would cost to hold a flow under or over a baseline.
 *
 * @param node Whose flow is meant; 0 is the connection.
 * @param first The first period of the window.
 * @param periods How many periods the window has.
 * @param up Whether the flow is to be higher.
 * @param baselineKw Null for the flow of the free plan.
 * @param stepsKw The steps, ascending; empty for even ones.
 * @param evenSteps How many even steps lead up to the most that can be had, if none are listed.
 */
public record OfferAsked(
    int node,
    int first,
    int periods,
    boolean up,
    @Nullable Double baselineKw,
    List<Double> stepsKw,
    int evenSteps) {
  /** The most steps of one offer. */
  public static final int MOST_STEPS = 10;

  /** A flow within this of a step holds it. */
  public static final double HELD_KW = 1e-3;

  /** 1 for up, and -1 for down. */
  public int sign() {
    return up ? 1 : -1;
  }

  /** The periods of the window. */
  public IntStream window() {
    return IntStream.range(first, first + periods);
  }

  /** The flow that a step asks for in a period. */
  public double heldKw(double stepKw, int period, double[] freeKw) {
    return Objects.requireNonNullElse(baselineKw, freeKw[period]) + sign() * stepKw;
  }

  /** The greatest step that a flow holds. */
  public double reachedKw(double[] flowKw, double[] freeKw) {
    return window()
        .mapToDouble(t -> sign() * (flowKw[t] - heldKw(0, t, freeKw)))
        .min()
        .orElseThrow();
  }
}
