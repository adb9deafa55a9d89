package io.hushgrid.protocol.query;

import io.hushgrid.schemas.message.Survey;

/**
 * Where each figure stands in the answer to a {@link Survey}. Counts are plain integers; the rest
 * is in the cohort's fixed point, and a total is kW summed over periods.
 *
 * @param periods The number of periods, T.
 */
public record SurveyLayout(int periods) {
  /** The count of devices that lack the paper's form (a stated survey) or a greedy (any other). */
  public static final int OUTSIDE_FORM = 0;

  /** The count of batteries that answer from a safe set. */
  public static final int SAFE_SETS = 1;

  /** The least power in a period. */
  public int least(int period) {
    return 2 + period;
  }

  /** The most power in a period. */
  public int most(int period) {
    return 2 + periods + period;
  }

  /** The least total. */
  public int leastTotal() {
    return 2 + 2 * periods;
  }

  /** The most total. */
  public int mostTotal() {
    return leastTotal() + 1;
  }

  /** Where the point of one of the survey's orderings begins. */
  public int point(int ordering) {
    return mostTotal() + 1 + ordering * periods;
  }
}
