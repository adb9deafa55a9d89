package io.hushgrid.agent.device;

import static org.assertj.core.api.Assertions.assertThat;

import io.hushgrid.agent.device.flexible.Flexible;
import io.hushgrid.agent.device.polyhedron.Polyhedron;
import org.junit.jupiter.api.Test;

class CarriedTest {
  private static final double[] NONE = {0};
  private static final double[] THREE = {3};

  @Test
  void aLoadCarriesTheEnergyThatItStillNeeds() {
    Carried load = Carried.by(new Flexible("load", NONE, THREE, 5));

    assertThat(load.amount()).hasValue(5);
    assertThat(load.amountAfter(5, 3, 0.5)).isEqualTo(3.5);
    assertThat(Carried.by(load.withAmount(3.5)).amount()).hasValue(3.5);
  }

  @Test
  void aDeviceThatCarriesNothingStaysAsItIs() {
    Device process = new Polyhedron("process", new double[0][], new double[0], NONE, THREE);
    Carried nothing = Carried.by(process);

    assertThat(nothing.amount()).isEmpty();
    assertThat(nothing.amountAfter(0, 3, 0.5)).isZero();
    assertThat(nothing.withAmount(1)).isSameAs(process);
    assertThat(nothing.identity()).isEqualTo("process");
  }
}
