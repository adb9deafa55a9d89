package io.hushgrid.agent.device;

import java.util.OptionalDouble;

/** A device that carries the level of its {@link Storage}. */
public interface StorageDevice extends Device, Carried {
  /** Its levels. */
  Storage store();

  @Override
  default OptionalDouble amount() {
    return OptionalDouble.of(store().initialKwh());
  }

  @Override
  default double amountAfter(double kwh, double netKw, double hours) {
    return store().levelAfter(kwh, netKw, hours);
  }

  @Override
  default OptionalDouble amountAtLevel(double kwh) {
    return Storage.reported(kwh, store().capacityKwh());
  }

  @Override
  default OptionalDouble capacityKwh() {
    return OptionalDouble.of(store().capacityKwh());
  }
}
