package io.hushgrid.protocol.query;

import io.hushgrid.schemas.message.Method;
import java.util.EnumSet;

/**
 * A confirmation. The answer is the schedule that follows from the settlement, and under newton its
 * {@link Consequences}.
 */
public final class ConfirmationCodec extends QuestionCodec {
  private final boolean priced;
  private final boolean bills;

  /**
   * What following a schedule comes to. Unless the confirmation is priced, all of it reads as 0.
   *
   * @param ownCost That of the schedule.
   * @param shortfallKwh What cars go without at their price.
   * @param unfollowable The count of agents that cannot follow their schedules.
   */
  public record Consequences(double ownCost, double shortfallKwh, long unfollowable) {}

  /** The codec of a confirmation, which is priced if its settlement is. */
  public ConfirmationCodec(boolean priced, boolean bills, int periods) {
    super(periods, priced ? NEWTON : EnumSet.complementOf(EnumSet.of(Method.NEWTON)));
    this.priced = priced;
    this.bills = bills;
  }

  @Override
  public <R> R match(Cases<R> cases) {
    return cases.confirmation(this);
  }

  @Override
  public int points() {
    return 1;
  }

  @Override
  int tail() {
    return consequences() + (bills ? 2 * Money.ENTRIES : 0);
  }

  private int consequences() {
    return priced ? Money.ENTRIES + 2 : 0;
  }

  /** Whether the answer ends with a bill and a compensation. */
  public boolean hasBills() {
    return bills;
  }

  /** Adds those. */
  public void addBill(long[] answer, double bill, double compensation) {
    Money.add(answer, tailStart() + consequences(), bill);
    Money.add(answer, tailStart() + consequences() + Money.ENTRIES, compensation);
  }

  /** The bills of a total; 0 if it has none. */
  public double bills(long[] total) {
    return bills ? Money.get(total, tailStart() + consequences()) : 0;
  }

  /** Its compensation, likewise. */
  public double compensation(long[] total) {
    return bills ? Money.get(total, tailStart() + consequences() + Money.ENTRIES) : 0;
  }

  /** Whether the answer has consequences. */
  public boolean isPriced() {
    return priced;
  }

  /** Adds to the tail of a priced confirmation. */
  public void add(long[] answer, FixedPoint unit, Consequences own) {
    int at = tailStart();
    Money.add(answer, at, own.ownCost);
    answer[at + Money.ENTRIES] +=
        unit.nearest(Math.min(FixedPoint.MAX_AGENT_SIZE_KW, own.shortfallKwh));
    answer[at + Money.ENTRIES + 1] += own.unfollowable;
  }

  /** Reads the tail of a total. */
  public Consequences read(long[] total, FixedPoint unit) {
    int at = tailStart();
    return priced
        ? new Consequences(
            Money.get(total, at), unit.kw(total[at + Money.ENTRIES]), total[at + Money.ENTRIES + 1])
        : new Consequences(0, 0, 0);
  }
}
