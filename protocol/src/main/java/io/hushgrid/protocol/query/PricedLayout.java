package io.hushgrid.protocol.query;

/**
 * Where the figures of the newton method stand, counted from the start of their part of an answer.
 */
public final class PricedLayout {
  private PricedLayout() {}

  /** What a priced survey adds after its points. */
  public static final class OfSurvey {
    /** The count of agents with losses, costs of their own, a fuse or a rule. */
    public static final int NEED_PRICES = 0;

    /** The count of agents with a rule that is not convex. */
    public static final int RULES = 1;

    /** The count of bounds in the agents' barriers. */
    public static final int BOUNDS = 2;

    /** {@link Money} that the agents' own cost never goes below. */
    public static final int LEAST_COST = 3;

    /** The own cost of the first point. */
    public static final int EARLIEST_COST = LEAST_COST + Money.ENTRIES;

    /** How many entries these are. */
    public static final int LENGTH = EARLIEST_COST + Money.ENTRIES;

    private OfSurvey() {}
  }

  /** What follows the schedule in the answer to prices. */
  public static final class OfPrices {
    /** The schedule's own cost, as {@link Money}. */
    public static final int OWN_COST = 0;

    /** What the own cost plus prices times kW never goes below. */
    public static final int LOWER_BOUND = OWN_COST + Money.ENTRIES;

    /** The smoothed minimum. */
    public static final int SMOOTHED = LOWER_BOUND + Money.ENTRIES;

    /** T entries of kW: smoothing times the derivative in the smoothing. */
    public static final int DRIFT = SMOOTHED + Money.ENTRIES;

    private OfPrices() {}

    /** Where the {@link Curvature} begins. */
    public static int curvature(int periods) {
      return DRIFT + periods;
    }

    /** How many entries these are. */
    public static int length(int periods, boolean narrow) {
      return curvature(periods) + Curvature.length(periods, narrow);
    }
  }

  /** What follows the schedule in a priced confirmation. */
  public static final class OfConfirmation {
    /** The schedule's own cost, as {@link Money}. */
    public static final int OWN_COST = 0;

    /** The kWh that cars go without at their price, in the cohort's unit. */
    public static final int SHORTFALL = OWN_COST + Money.ENTRIES;

    /** The count of agents that cannot follow their schedules. */
    public static final int UNFOLLOWABLE = SHORTFALL + 1;

    /** How many entries these are. */
    public static final int LENGTH = UNFOLLOWABLE + 1;

    private OfConfirmation() {}
  }

  /**
   * In the answer to windows, the most that is drawn from one period to another, both included.
   * Minus the least follows it.
   */
  public static int window(int first, int last) {
    return last * (last + 1) + 2 * first;
  }
}
