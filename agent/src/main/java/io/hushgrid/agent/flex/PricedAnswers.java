package io.hushgrid.agent.flex;

import io.hushgrid.protocol.query.Mix;
import io.hushgrid.schemas.message.Prices;
import java.util.List;

/** An agent's part in the newton method. Each method writes its entries from a given one on. */
public interface PricedAnswers {
  /** Whether only newton can plan these devices as they are. */
  boolean needsPrices();

  /** Writes the bounds and the first point of a survey, at the start of an answer. */
  void addBoundsAndEarliest(long[] sum, int points);

  /** Writes what a priced survey adds. */
  void addSurveyTail(long[] sum, int at);

  /** Writes the smoothed schedule, and what follows it. */
  void addPrices(Prices question, long[] sum, int at);

  /** Writes the bounds on each stretch of periods. */
  void addWindows(long[] sum);

  /** Writes the schedule under a mix, and what follows it. */
  void addConfirmation(Mix mix, long[] sum);

  /** Each device's part of a mix. They add up to exactly what is confirmed. */
  Planned plan(Mix mix);

  /**
   * An agent's schedules.
   *
   * @param schedules Each device's.
   * @param shortfalls The targets that they miss.
   * @param followable Whether every device can follow its schedule, within the fuse.
   */
  record Planned(List<DeviceSchedule> schedules, List<Shortfall> shortfalls, boolean followable) {}
}
