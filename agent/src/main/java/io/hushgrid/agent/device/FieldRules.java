package io.hushgrid.agent.device;

import io.hushgrid.agent.flex.UnusableDeviceException;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.Wording;
import java.util.Arrays;
import java.util.function.Supplier;

/**
 * The rules that devices' fields are checked by. Each throws an {@link UnusableDeviceException}.
 *
 * @param deviceId The device that is being checked.
 * @param horizon The periods that its series must cover.
 */
public record FieldRules(String deviceId, Horizon horizon) {
  /** Any rule. */
  public void require(boolean holds, String field, Supplier<String> mend) {
    if (!holds) {
      throw new UnusableDeviceException(deviceId, field, mend.get());
    }
  }

  /** A rule on one number, with what should stand there. */
  public void expect(boolean holds, String field, double value, String wanted) {
    Supplier<Object> found = () -> Double.isFinite(value) ? Wording.number(value) : value;
    require(holds, field, () -> "expected " + wanted + ", not " + found.get());
  }

  /** Numbers from a least to a most, with what should stand there. */
  public void within(String field, double least, double most, String wanted, double... values) {
    for (double value : values) {
      expect(value >= least && value <= most, field, value, wanted);
    }
  }

  /** Finite numbers, 0 or more. */
  public void amount(String field, double... values) {
    within(field, 0, Double.MAX_VALUE, "a finite number, 0 or more", values);
  }

  /** A price of the device's own, for a kWh. */
  public void price(String field, double value) {
    within(field, 0, 1e7, "a price from 0 to 10,000,000", value);
  }

  /** A fraction of energy that is not lost. */
  public void efficiency(String field, double value) {
    expect(value > 0 && value <= 1, field, value, "a share above 0 and at most 1, such as 0.95");
  }

  /** One finite number for each period. */
  public void series(String field, double[] values) {
    require(
        values.length == horizon.periods() && Arrays.stream(values).allMatch(Double::isFinite),
        field,
        () -> "give one finite number for each period");
  }

  /** Two series, the first nowhere above the second. */
  public void ordered(String lowField, double[] low, String highField, double[] high) {
    require(
        low.length == horizon.periods() && high.length == low.length,
        highField,
        () -> "give one value for each period");
    for (int t = 0; t < low.length; t++) {
      int period = t;
      require(
          low[t] <= high[t],
          lowField,
          () ->
              "%s is above %s, %s, in the period from %s; lower %s or raise %s"
                  .formatted(
                      Wording.number(low[period]),
                      highField,
                      Wording.number(high[period]),
                      horizon.format(horizon.startOf(period)),
                      lowField,
                      highField));
    }
  }
}
