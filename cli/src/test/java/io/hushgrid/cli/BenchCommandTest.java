package io.hushgrid.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class BenchCommandTest {
  @Test
  void thePapersTableHasARowForEachMethod() {
    Console console = Console.execute("bench", "paper", "--agents", "3", "--instances", "1");

    assertThat(console.status()).as(console.err()).isZero();
    assertThat(console.out()).containsPattern("3 +apm +\\d").containsPattern("3 +chain +\\d");
  }

  @Test
  void aComparisonGivesRatiosToTheFloorAndTheCentralisedModel() {
    Console console = Console.execute("bench", "evs:4x3", "--repeats", "1", "--back-ends", "glop");

    assertThat(console.status()).as(console.err()).isZero();
    assertThat(console.out())
        .containsPattern("ours / floor +\\d")
        .containsPattern("centralised / ours +\\d.*glop")
        .containsPattern("centralised / path +\\d")
        .contains("masks", "signatures", "slowest agent");
  }

  @Test
  void rollingRunsAndDropOutsAreCountedInRounds() {
    assertThat(Console.execute("bench", "rolling", "evs:20", "--steps", "1").out())
        .containsPattern("evs:20: \\d+ rounds from nothing, \\d+ from the run before");
    assertThat(
            Console.execute(
                    "bench", "drop-outs", "--chances", "0.5", "--agents", "100", "--repeats", "1")
                .out())
        .contains("0 of 1 runs found a plan", "100 of them lost");
  }

  @Test
  void anUnknownInstanceIsRefusedBeforeAnyTrial() {
    Console console = Console.execute("bench", "evs:10", "trucks:10");

    assertThat(console.status()).isEqualTo(2);
    assertThat(console.err()).contains("trucks:10").doesNotContain("trial 1");
  }
}
