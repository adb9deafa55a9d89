package io.hushgrid.problems;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.ev.ChargerRules;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Terms;
import java.time.LocalDate;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One whole problem.
 *
 * @param grid The operator's side.
 * @param households The agents' side.
 */
public record Instance(Grid grid, List<Household> households) {
  /** The day on which a generated horizon starts unless another is asked for. */
  public static final LocalDate DEFAULT_DAY = LocalDate.of(2025, 5, 12);

  /** Its households, to answer one run in the clear. */
  public PlainHouseholds plainHouseholds(Terms terms) {
    return new PlainHouseholds(grid, households, terms);
  }

  /** The same problem, in which each household has only its cars, and those only charge. */
  public Instance carsAlone() {
    return new Instance(
        grid,
        households.stream()
            .map(
                home ->
                    new Household(
                        home.id(),
                        home.devices().stream()
                            .filter(Ev.class::isInstance)
                            .map(Ev.class::cast)
                            .<Device>map(
                                car ->
                                    new Ev(
                                        car.id(),
                                        car.arrival(),
                                        car.departure(),
                                        car.energyKwh(),
                                        car.maxKw()))
                            .toList(),
                        home.node()))
            .toList());
  }

  /** The same problem, with these rules for every car's charger; null leaves it as it is. */
  public Instance withRules(@Nullable ChargerRules rules) {
    if (rules == null) {
      return this;
    }
    UnaryOperator<Device> ruled =
        device ->
            device instanceof Ev car
                ? new Ev(
                    car.id(),
                    car.arrival(),
                    car.departure(),
                    car.energyKwh(),
                    car.maxKw(),
                    car.battery(),
                    rules.upTo(car.maxKw()))
                : device;
    return new Instance(
        grid,
        households.stream()
            .map(
                home ->
                    new Household(
                        home.id(), home.devices().stream().map(ruled).toList(), home.node()))
            .toList());
  }
}
