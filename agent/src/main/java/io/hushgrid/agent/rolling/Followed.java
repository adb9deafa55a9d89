package io.hushgrid.agent.rolling;

import io.hushgrid.agent.device.Carried;
import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Stretch;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * A device and its track.
 *
 * @param device Its times and limits as they now stand.
 * @param track Its amount and its course.
 * @param <D> The device's type.
 */
record Followed<D extends Device>(D device, Track track) {
  String id() {
    return device.id();
  }

  Followed<D> with(Track other) {
    return new Followed<>(device, other);
  }

  /** The same, if the device is of a type. */
  <T extends Device> Optional<Followed<T>> as(Class<T> type) {
    return type.isInstance(device)
        ? Optional.of(new Followed<>(type.cast(device), track))
        : Optional.empty();
  }

  /** The amount at a time, if the device does this. Where nothing covers it, the amount holds. */
  double amountAt(List<Stretch> doing, Instant time) {
    double amount = track.kwh();
    for (Stretch part : Stretch.between(doing, track.at().toEpochMilli(), time.toEpochMilli())) {
      amount = Carried.by(device).amountAfter(amount, part.kw(), part.hours());
    }
    return amount;
  }
}
