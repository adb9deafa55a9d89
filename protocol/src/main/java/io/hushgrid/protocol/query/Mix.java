package io.hushgrid.protocol.query;

import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.schemas.message.DirectionMix;
import io.hushgrid.schemas.message.Disaggregation;
import io.hushgrid.schemas.message.HeldSchedules;
import io.hushgrid.schemas.message.LastIterate;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.OrderingMix;
import io.hushgrid.schemas.message.PriceMix;
import io.hushgrid.schemas.message.PricePoint;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/**
 * A settlement's disaggregation that keeps to its public bounds, unpacked. Each device's schedule
 * is the mix of its own points for these orderings or directions. Under the paper's methods there
 * are none, and the schedule is the last iterate. After candidates it can be the one that is held.
 *
 * @param methods The methods that may settle so.
 * @param orderings The orderings whose points are mixed.
 * @param directions The directions whose points are mixed, if it has no orderings.
 * @param prices The prices whose smoothed schedules are mixed, under newton.
 * @param weights One for each point, out of {@link #WHOLE_WEIGHT}.
 */
public record Mix(
    Set<Method> methods,
    List<Ordering> orderings,
    List<Direction> directions,
    List<PricePoint> prices,
    long[] weights) {
  /** The most points in a mix. */
  public static final int MAX_POINTS = 2048;

  /** What the weights of a mix add up to. */
  public static final long WHOLE_WEIGHT = 1L << 40;

  /**
   * Unpacks a disaggregation.
   *
   * @throws Rejection if it breaks a bound, or is not a convex mix
   */
  public static Mix of(Disaggregation disaggregation, int periods) {
    return disaggregation.match(
        new Disaggregation.Cases<>() {
          @Override
          public Mix orderingMix(OrderingMix mix) {
            return convex(
                Ordering.unpack(mix.orderings(), periods), List.of(), List.of(), mix.weights());
          }

          @Override
          public Mix directionMix(DirectionMix mix) {
            return convex(
                List.of(), Direction.unpack(mix.directions(), periods), List.of(), mix.weights());
          }

          @Override
          public Mix lastIterate(LastIterate last) {
            return new Mix(QuestionCodec.PAPER, List.of(), List.of(), List.of(), new long[0]);
          }

          @Override
          public Mix priceMix(PriceMix mix) {
            QuestionCodec.checkBatch(mix.points().size(), QuestionCodec.MAX_BATCH);
            mix.points().forEach(at -> PricesCodec.checkPrices(at, periods));
            return convex(List.of(), List.of(), mix.points(), mix.weights());
          }

          @Override
          public Mix heldSchedules(HeldSchedules held) {
            return new Mix(QuestionCodec.NEWTON, List.of(), List.of(), List.of(), new long[0]);
          }
        });
  }

  /**
   * Checks a disaggregation against its bounds and the run's method.
   *
   * @throws Rejection if it breaks either
   */
  public static void check(Disaggregation disaggregation, Method method, int periods) {
    Rejection.require(
        of(disaggregation, periods).methods.contains(method),
        Reason.METHOD_NOT_ALLOWED,
        "the settlement is not one of the run's method");
  }

  /** Whether it is one of newton's. */
  public boolean isPriced() {
    return methods.equals(QuestionCodec.NEWTON);
  }

  private static Mix convex(
      List<Ordering> orderings,
      List<Direction> directions,
      List<PricePoint> prices,
      long[] weights) {
    int points = orderings.size() + directions.size() + prices.size();
    QuestionCodec.checkBatch(points, MAX_POINTS);
    Rejection.require(
        weights.length == points
            && Arrays.stream(weights).allMatch(weight -> weight > 0 && weight <= WHOLE_WEIGHT)
            && Arrays.stream(weights).sum() == WHOLE_WEIGHT,
        Reason.NOT_A_MIX,
        "the weights must be positive, one for each point, and add up to 2^40");
    return new Mix(
        prices.isEmpty() ? QuestionCodec.CHAIN : QuestionCodec.NEWTON,
        orderings,
        directions,
        prices,
        weights);
  }
}
