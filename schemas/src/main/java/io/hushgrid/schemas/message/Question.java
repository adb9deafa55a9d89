package io.hushgrid.schemas.message;

import io.hushgrid.schemas.Bytes;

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
        Windows,
        Candidates,
        Drawn {
  /** Where it may stand among a cohort's rounds. */
  Stage stage();

  /** Whether it asks for the schedules of the settlement with this digest. */
  default boolean confirms(Bytes settlement) {
    return false;
  }

  /** Calls the case for this kind. Java 17 has no exhaustive switch on types, so this stands in. */
  <R> R match(Cases<R> cases);

  /** The places that a question can have among a cohort's rounds. */
  enum Stage {
    /** A cohort's first question. */
    SURVEY,

    /** One whose answer follows from the devices and the question alone. */
    SEARCH,

    /** One that moves each agent's iterate, so that later answers depend on it. */
    ITERATION,

    /** The one that follows a settlement. */
    CONFIRMATION
  }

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

    R candidates(Candidates question);

    R drawn(Drawn question);
  }
}
