package io.hushgrid.problems.check;

import static io.hushgrid.problems.FourHours.HORIZON;
import static io.hushgrid.problems.FourHours.appliance;
import static io.hushgrid.problems.FourHours.car;
import static io.hushgrid.problems.FourHours.each;
import static io.hushgrid.problems.FourHours.grid;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.Storage;
import io.hushgrid.agent.device.battery.Battery;
import io.hushgrid.agent.device.ev.CarBattery;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.agent.device.flexible.Flexible;
import io.hushgrid.agent.device.fuse.Fuse;
import io.hushgrid.agent.device.heatpump.HeatPump;
import io.hushgrid.agent.device.polyhedron.Polyhedron;
import io.hushgrid.agent.device.waterheater.WaterHeater;
import io.hushgrid.agent.flex.DeviceSchedule;
import io.hushgrid.problems.Instance;
import io.hushgrid.schemas.message.Generator;
import io.hushgrid.schemas.message.GeneratorPlan;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.NetworkNode;
import io.hushgrid.schemas.message.NodePlan;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.Segment;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class CheckedPlanTest {
  private static final Grid GRID = grid(9, 1, 2, 3, 4);

  /** The first device follows the schedule, and the connection serves it. */
  private static CheckedPlan check(Grid grid, List<Device> devices, double... kw) {
    Plan plan =
        new Plan(
            0,
            kw,
            Arrays.stream(kw).map(x -> Math.max(0, x)).toArray(),
            Arrays.stream(kw).map(x -> Math.max(0, -x)).toArray(),
            each(0),
            List.of());
    return check(grid, devices, plan, "");
  }

  private static CheckedPlan check(Grid grid, List<Device> devices, Plan plan, String node) {
    return CheckedPlan.of(
        new Instance(grid, List.of(new Household("home", devices, node))),
        plan,
        List.of(List.of(new DeviceSchedule("it", plan.aggregateKw()))));
  }

  private static String faults(Device device, double... kw) {
    return String.join(
        "; ",
        check(
                GRID.withSupply(
                    requireNonNull(GRID.connection()).withExportLimit(each(9)), List.of()),
                List.of(device),
                kw)
            .faults());
  }

  @Test
  void aSoundPlanHasNoFaultAndItsTrueCost() {
    assertThat(check(GRID, List.of(car(5, 3, 1)), 4, 1, 0, 0))
        .isEqualTo(new CheckedPlan(List.of(), 6));
  }

  @Test
  void aCarIsHeldToItsPowerEnergyAndRules() {
    assertThat(faults(car(5, 0, -1), 5, 0, 0, 0)).contains("power 5.0");
    assertThat(faults(car(5, 0, -1), 4, 0, 0, 0)).contains("energy 4.0");
    assertThat(faults(car(5, 3, -1), 1, 4, 0, 0)).contains("below minKw in period 1");
    assertThat(faults(car(5, 0, 1), 4, 0, 1, 0)).contains("starts 2 times");
    assertThat(faults(car(5, 0, -1), 4, 1, 0, Double.NaN)).contains("power NaN");
  }

  @Test
  void storesAreHeldToTheirTrueLevels() {
    Battery battery = new Battery("it", 4, 4, 0.5, 0.5, new Storage(3, 2, 0, 2, 0));
    assertThat(faults(battery, -1, 4, 0, 0)).isEmpty();
    assertThat(faults(battery, -1, 3, 0, 0)).contains("final level 1.5");
    assertThat(faults(battery, 4, 0, 0, 0)).contains("level 4.0");
    assertThat(faults(new WaterHeater("it", 4, each(1), new Storage(9, 1, 0, 1, 0)), 0, 0, 4, 0))
        .contains("level -1.0");
    Ev twoWay =
        new Ev(
            "it", HORIZON.start(), HORIZON.end(), 2, 4, new CarBattery(20, 5, 4, 4, 1, 1, 0), null);
    assertThat(faults(twoWay, -2, 4, 0, 0)).contains("level 3.0");
  }

  @Test
  void theOtherDevicesAreHeldToTheirRules() {
    assertThat(faults(appliance(2, 1), 0, 2, 1, 0)).isEmpty();
    assertThat(faults(appliance(2, 1), 2, 0, 1, 0)).contains("no whole run");
    assertThat(faults(new Flexible("it", each(0), each(2), 3), 2, 2, 0, 0)).contains("energy 4.0");
    assertThat(
            faults(
                new Polyhedron("it", new double[][] {each(1)}, new double[] {3}, each(0), each(2)),
                2,
                2,
                0,
                0))
        .contains("row 1");
    HeatPump pump = new HeatPump("it", 4, each(2), each(0), 0.1, 5, 20, each(19), each(22), 20);
    assertThat(faults(pump, each(1))).isEmpty();
    assertThat(faults(pump, each(0))).contains("temperature");
  }

  @Test
  void fusesAndHardLimitsHoldAndAPricedLimitIsPaid() {
    assertThat(
            check(GRID, List.of(car(4, 0, -1), new Fuse(each(4), each(4), each(1))), 4, 0, 0, 0)
                .faults())
        .singleElement()
        .asString()
        .contains("fuse 5.0");
    assertThat(check(grid(3, 1, 2, 3, 4), List.of(car(4, 0, -1)), 4, 0, 0, 0).faults())
        .singleElement()
        .asString()
        .contains("import 4.0");
    Grid priced =
        GRID.withSupply(
            requireNonNull(GRID.connection()).withImportLimit(each(3), 100.0), List.of());
    assertThat(check(priced, List.of(car(4, 0, -1)), 4, 0, 0, 0))
        .isEqualTo(new CheckedPlan(List.of(), 104));
  }

  @Test
  void aNodeIsHeldToItsLimitAndTheSupplyToTheSchedules() {
    Grid grid =
        GRID.withLoads(
            each(0),
            each(0),
            each(0),
            List.of(new NetworkNode("elm", 0, each(0.5), each(9), null, null, each(0), each(0))));
    Plan plan =
        new Plan(0, each(1), each(0), each(0), each(0), List.of())
            .with(List.of(new NodePlan(each(1), each(1), each(0))), 0);
    assertThat(String.join("; ", check(grid, List.of(car(4, 0, -1)), plan, "elm").faults()))
        .contains("elm has import 1.0", "own supply 1.0");
  }

  @Test
  void aGeneratorIsHeldToItsLeastOutputAndItsTimes() {
    Grid island =
        GRID.withSupply(
            null,
            List.of(
                new Generator(
                    "diesel",
                    2,
                    List.of(new Segment(4, 1)),
                    0,
                    10,
                    false,
                    Double.POSITIVE_INFINITY,
                    2,
                    0)));
    double[] kw = {1, 0, 0, 0};
    Plan plan =
        new Plan(
            0,
            kw,
            each(0),
            each(0),
            each(0),
            List.of(new GeneratorPlan("diesel", new boolean[] {true, false, false, false}, kw)));
    CheckedPlan checked = check(island, List.of(car(1, 0, -1)), plan, "");
    assertThat(String.join("; ", checked.faults())).contains("output 1.0", "too soon in period 2");
    assertThat(checked.cost()).isEqualTo(11);
  }
}
