package io.hushgrid.problems;

import static org.assertj.core.api.Assertions.assertThat;

import io.hushgrid.problems.central.BackEnd;
import io.hushgrid.problems.central.CentralModel;
import io.hushgrid.schemas.message.Status;
import java.time.Duration;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ProblemKindTest {
  @ParameterizedTest
  @ValueSource(strings = {"microgrid", "evs", "island", "neighbourhood", "homes", "feeder"})
  void eachNameGivesUsableHouseholdsThatItsGridCanServe(String name) {
    Instance instance =
        ProblemKind.named(name).orElseThrow().generate(3, 1, Instance.DEFAULT_DAY, false);
    CentralModel model = new CentralModel(instance.grid(), instance.households());
    BackEnd backEnd = model.backEnds().contains(BackEnd.GLOP) ? BackEnd.GLOP : BackEnd.HIGHS_MIXED;

    assertThat(instance.households())
        .hasSize(3)
        .allSatisfy(home -> home.check(instance.grid().horizon()));
    assertThat(model.solve(backEnd, 0.5, Duration.ofMinutes(5)).status()).isEqualTo(Status.OPTIMAL);
  }
}
