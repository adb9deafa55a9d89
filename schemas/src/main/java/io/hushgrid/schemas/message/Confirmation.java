package io.hushgrid.schemas.message;

import io.hushgrid.schemas.Bytes;

/**
 * Asks for the schedule that follows from a settlement: T entries.
 *
 * @param settlement The digest of the settlement record.
 * @param priced Whether the answer ends with the schedule's own cost, its priced shortfall, and the
 *     count of devices that cannot follow it.
 * @param bills Whether it then ends with the bill and the compensation.
 */
public record Confirmation(Bytes settlement, boolean priced, boolean bills) implements Question {
  /** One that asks for no bills. */
  public Confirmation(Bytes settlement, boolean priced) {
    this(settlement, priced, false);
  }

  /** The same, with bills or without. */
  public Confirmation withBills(boolean asked) {
    return new Confirmation(settlement, priced, asked);
  }

  /** The confirmation that a settlement calls for. */
  public static Confirmation of(Bytes settlement, Disaggregation part) {
    return new Confirmation(settlement, part.isPriced());
  }

  @Override
  public boolean confirms(Bytes digest) {
    return settlement.equals(digest);
  }

  @Override
  public Stage stage() {
    return Stage.CONFIRMATION;
  }

  @Override
  public <R> R match(Cases<R> cases) {
    return cases.confirmation(this);
  }
}
