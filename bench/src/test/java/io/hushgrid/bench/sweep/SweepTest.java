package io.hushgrid.bench.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.fleet.FleetFile;
import io.hushgrid.agent.fleet.FleetOptions;
import io.hushgrid.local.run.LocalRun;
import io.hushgrid.planning.grid.GridFile;
import io.hushgrid.problems.Instance;
import io.hushgrid.problems.central.CentralModel;
import io.hushgrid.problems.sweep.Recipe;
import io.hushgrid.problems.sweep.Tag;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Terms;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;

class SweepTest {
  @TempDir Path folder;
  private final StringWriter printed = new StringWriter();

  /** On the last of them, one cold solve of the master problem finds no plan. */
  static Stream<Long> slice() {
    return LongStream.concat(LongStream.rangeClosed(1, 100), LongStream.of(7418))
        .boxed()
        .filter(seed -> Recipe.of(seed).households() <= 12);
  }

  @ParameterizedTest
  @MethodSource("slice")
  void everyRunIsTrueAndNearTheOptimumInTime(long seed) {
    Instance instance = Recipe.of(seed).instance();
    Terms terms = LocalRun.defaultTerms(Method.AUTO);
    Judgement judgement =
        Judge.of(
            instance,
            Claim.onPlainSums(instance, terms),
            terms.gap(),
            new References(Duration.ofSeconds(1)));
    // In a second, the centralised model cannot always confirm a plan.
    assertThat(judgement.grade()).as("%s", judgement).isIn(Grade.PASS, Grade.UNDECIDED);
  }

  /**
   * A battery that must make room for a car, twice; and a car that is better left short than over
   * the limit.
   */
  @ParameterizedTest
  @CsvSource({"509, 3.6852", "1486, 7.6293", "2248, 359.98"})
  void aHomeWithARuleReachesItsOptimum(long seed, double optimum) {
    Claim claim = Claim.onPlainSums(Recipe.of(seed).instance(), LocalRun.defaultTerms(Method.AUTO));
    assertThat(claim.plan().cost()).isCloseTo(optimum, within(Judge.WITHIN * optimum));
  }

  @Test
  void aHomeWhoseOnlyRuleIsAnAppliancesMovesAsOne() {
    // Not even the whole problem has a plan, so the candidates go on until the run gives up.
    Claim claim = Claim.onPlainSums(Recipe.of(5090).instance(), LocalRun.defaultTerms(Method.AUTO));
    assertThat(claim.stopReason()).isEqualTo("no-patterns");
  }

  @Test
  void plainSumsTakeTheRoundsThatTheRolesTake() throws InterruptedException {
    Instance instance = Recipe.of(27).instance();
    Terms terms = LocalRun.defaultTerms(Method.AUTO);
    Claim plain = Claim.onPlainSums(instance, terms);
    Claim real = Claim.throughRoles(instance, terms);
    assertThat(plain.rounds()).isEqualTo(real.rounds());
    assertThat(plain.lowerBound()).isCloseTo(real.lowerBound(), within(1e-4));
  }

  @Test
  void theFilesOfEveryKindHoldTheSameProblem() throws IOException {
    for (Tag tag : Tag.values()) {
      Recipe recipe =
          LongStream.iterate(1, seed -> seed + 1)
              .mapToObj(Recipe::of)
              .filter(one -> one.has(tag) && one.households() < 8)
              .findFirst()
              .orElseThrow();
      Instance instance = recipe.instance();
      new Swept(recipe, null, Swept.error(new IllegalStateException()), 0, 0)
          .write(instance, folder);
      Path written = folder.resolve("seed-" + recipe.seed());
      Grid grid = GridFile.read(written.resolve("grid.json"));
      List<Household> fleet =
          FleetFile.read(written.resolve("fleet.json"), grid.horizon(), FleetOptions.NONE)
              .requireAtLeastTwoAgents()
              .placedOn(grid)
              .households();
      assertThat(new CentralModel(grid, fleet, CentralModel.Losses.EXACT).fingerprint())
          .as(tag.label())
          .isEqualTo(
              new CentralModel(instance.grid(), instance.households(), CentralModel.Losses.EXACT)
                  .fingerprint());
    }
  }

  @Test
  void anExceptionIsOneProblemsMissAndIsWrittenOut() {
    assertThat(sweep("18", "31", "--protocol", "1", "--out", folder.toString())).isEqualTo(1);
    assertThat(printed.toString())
        .contains("a network needs protocol 2", "1 of 2 pass", "error, 1: 18");
    assertThat(folder.resolve("seed-18/expected.json")).exists();
    assertThat(folder.resolve("seed-31")).doesNotExist();
  }

  @Test
  void aLaterSweepUsesTheResultsThatWereKept() throws IOException {
    Path kept = folder.resolve("kept");
    assertThat(sweep("27", "--keep", kept.toString())).isZero();
    Files.writeString(kept, Files.readString(kept).replaceAll(" .*", " 1 1"));
    assertThat(sweep("27", "--keep", kept.toString())).isEqualTo(1);
  }

  @Test
  void badOptionsAreRefusedByName() throws IOException {
    String other = Files.writeString(folder.resolve("notes"), "milk\n").toString();
    assertThatThrownBy(() -> call("--only", "boat")).hasMessageContainingAll("--only", "heat-pump");
    assertThatThrownBy(() -> call("--only", "island,export"))
        .hasMessageContaining("no problem has all");
    assertThatThrownBy(() -> call("--keep", other)).hasMessageContaining("--keep");
    assertThat(Path.of(other)).hasContent("milk");
  }

  private static int call(String... arguments) throws Exception {
    return CommandLine.populateCommand(new SweepCommand(), arguments).call();
  }

  private int sweep(String... arguments) {
    return new CommandLine(new SweepCommand())
        .setOut(new PrintWriter(printed, true))
        .execute(arguments);
  }
}
