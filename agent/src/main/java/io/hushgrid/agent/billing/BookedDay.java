package io.hushgrid.agent.billing;

/**
 * What one day came to for a household.
 *
 * @param day Days since 1970, in its plans' zone.
 */
record BookedDay(long day, double bill, double compensation) {
  BookedDay plus(BookedDay other) {
    return new BookedDay(day, bill + other.bill, compensation + other.compensation);
  }

  @Override
  public String toString() {
    return "BookedDay[hidden]";
  }
}
