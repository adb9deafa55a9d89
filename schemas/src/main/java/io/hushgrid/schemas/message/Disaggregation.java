package io.hushgrid.schemas.message;

/** How each agent finds its own part of the plan. */
public sealed interface Disaggregation
    permits OrderingMix, DirectionMix, LastIterate, PriceMix, HeldSchedules {
  /** Whether it is one of newton's, so that its confirmation is priced. */
  default boolean isPriced() {
    return false;
  }

  /** Calls the case for this kind. Java 17 has no exhaustive switch on types, so this stands in. */
  <R> R match(Cases<R> cases);

  /**
   * What to make of each kind.
   *
   * @param <R> The result.
   */
  interface Cases<R> {
    R orderingMix(OrderingMix settled);

    R directionMix(DirectionMix settled);

    R lastIterate(LastIterate settled);

    R priceMix(PriceMix settled);

    R heldSchedules(HeldSchedules settled);
  }
}
