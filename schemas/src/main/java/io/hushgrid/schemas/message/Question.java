package io.hushgrid.schemas.message;

/** What a query asks of every member. */
public sealed interface Question
    permits Survey,
        ExtremePoints,
        FarthestPoints,
        Projection,
        SubsetTotal,
        SupportValue,
        Confirmation,
        Prices,
        Windows {
  /** Calls the case for this kind. Java 17 has no exhaustive switch on types, so this stands in. */
  <R> R match(Cases<R> cases);

  /**
   * What to make of each kind.
   *
   * @param <R> The result.
   */
  interface Cases<R> {
    R survey(Survey question);

    R extremePoints(ExtremePoints question);

    R farthestPoints(FarthestPoints question);

    R projection(Projection question);

    R subsetTotal(SubsetTotal question);

    R supportValue(SupportValue question);

    R confirmation(Confirmation question);

    R prices(Prices question);

    R windows(Windows question);
  }
}
