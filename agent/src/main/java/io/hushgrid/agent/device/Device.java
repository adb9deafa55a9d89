package io.hushgrid.agent.device;

import io.hushgrid.agent.model.DeviceModel;
import io.hushgrid.schemas.AvroUnion;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * Something in a household whose power can be planned. Each type has a package of its own, and a
 * line in {@link DeviceType}. One that keeps something from run to run is also {@link Carried}.
 */
@AvroUnion(DeviceType.class)
public interface Device {
  /** Its name within its agent. */
  String id();

  /**
   * States what its fields must keep to, whether they came from a file, an event or an earlier run.
   */
  void check(FieldRules rules);

  /**
   * Its true limits and costs, once it has been checked. Every method plans from these. Targets
   * that are out of reach give way, and are noted in the model.
   */
  DeviceModel model(RunConditions run);

  /** The same device on another horizon, to which each of its series is changed in the same way. */
  default Device withEachSeries(UnaryOperator<double[]> change) {
    return this;
  }

  /** The field that decides its greatest power. */
  default String powerField() {
    return "maxKw";
  }

  /** What is likely to be a mistake in its fields, though it can be planned. */
  default Optional<String> doubt() {
    return Optional.empty();
  }
}
