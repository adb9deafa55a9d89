package io.hushgrid.operator.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.hushgrid.result.ReportWording;
import io.hushgrid.result.ResultJson;
import io.hushgrid.result.RunResult;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.message.Announcement;
import io.hushgrid.schemas.message.Baseline;
import io.hushgrid.schemas.message.CutEvent;
import io.hushgrid.schemas.message.CutRecord;
import io.hushgrid.schemas.message.Generator;
import io.hushgrid.schemas.message.GeneratorPlan;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Neighbours;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.PlanFound;
import io.hushgrid.schemas.message.Progress;
import io.hushgrid.schemas.message.RoundBounds;
import io.hushgrid.schemas.message.Segment;
import io.hushgrid.schemas.message.Shortage;
import io.hushgrid.schemas.message.Status;
import io.hushgrid.schemas.message.Terms;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class ReportTest {
  private static final Instant START = Instant.parse("2025-05-12T00:00:00Z");
  private static final String NAME = "<script>alert('gas')</script>";
  private static final double[] ZERO = new double[3];

  private RunResult result =
      new RunResult(
          "run",
          new Announcement(
              START,
              START,
              new Grid(
                  new Horizon(START, Duration.ofHours(1), 3, ZoneOffset.ofHours(2)),
                  new double[] {1, 1, 1},
                  ZERO,
                  ZERO,
                  null,
                  List.of(
                      new Generator(NAME, 0, List.of(new Segment(10, 1)), 0, 0, false, 0, 0, 0))),
              new Terms(
                  Method.APM,
                  1e-6,
                  0.01,
                  0.1,
                  Neighbours.AUTO,
                  null,
                  Duration.ZERO,
                  Duration.ZERO,
                  Protocol.V1),
              Bytes.EMPTY,
              Bytes.EMPTY,
              1,
              2));

  @Test
  void aRunningRunShowsItsBestPlanAndKeepsOnlyTheEndsOfAStandstill() {
    result.add(cut(1, new PlanFound(plan(8, 2, 2, 2))));
    for (int round = 1; round <= 1000; round++) {
      result.add(cut(round, new Progress(START.plusSeconds(round), round < 600 ? 4.0 : 6.0, 8.0)));
    }

    JsonNode json = ResultJson.of(result);
    assertThat(json.get("status").asText()).isEqualTo("running");
    assertThat(json.get("cost").asDouble()).isEqualTo(8);
    assertThat(json.get("gap").asDouble()).isEqualTo(0.25);
    assertThat(json.get("seconds").asDouble()).isEqualTo(1000);
    assertThat(result.history()).extracting(RoundBounds::round).containsExactly(1, 599, 600, 1000);
    assertThat(ReportPage.of(result)).contains("in progress");
  }

  @Test
  void aPlanIsSetAgainstItsBaselineAndNamesStayText() {
    Plan early = plan(10, 6, 0, 0);
    end(Status.OPTIMAL, plan(8, 2, 2, 2), new Baseline(early.aggregateKw(), early, true), null);

    JsonNode json = ResultJson.of(result);
    assertThat(json.get("saving").asDouble()).isEqualTo(2);
    assertThat(json.get("peakKw").asDouble()).isEqualTo(3);
    assertThat(json.get("baseline").get("peakKw").asDouble()).isEqualTo(7);
    assertThat(ReportPage.of(result))
        .contains("20.0%", "&lt;script&gt;", "safe set")
        .doesNotContain("<script", "NaN", "http:", "https:");
  }

  @Test
  void aShortageIsGivenAsStretchesOfLocalTime() {
    end(
        Status.INFEASIBLE,
        null,
        null,
        new Shortage(new int[] {1, 2}, new double[] {0, 1, 1.5}, 2.5, List.of()));

    assertThat(ResultJson.of(result).has("cost")).isFalse();
    assertThat(ReportPage.of(result))
        .contains("at least 2.5 kWh", "2025-05-12T03:00:00+02:00 to 2025-05-12T05:00:00+02:00");
  }

  @Test
  void aGapIsNeverShownSmallerThanItIs() {
    assertThat(ReportWording.gap(0.01201)).isEqualTo("1.3%");
  }

  private void end(Status status, Plan plan, Baseline baseline, Shortage shortage) {
    result =
        RunResult.ended(
            result.runId(),
            result.announcement(),
            result.history(),
            new Outcome(
                status,
                START,
                null,
                new Outcome.Result(null, plan, 0, baseline),
                new Outcome.Proven(plan == null ? null : plan.cost(), shortage, true),
                new Outcome.Effort(null, 3, 1, 1),
                new Outcome.Turnout(2, 0, 0, List.of())));
  }

  private static CutRecord cut(int round, CutEvent event) {
    return new CutRecord("run", Bytes.EMPTY, round, event);
  }

  private static Plan plan(double cost, double... kw) {
    return new Plan(
        cost,
        kw,
        ZERO,
        ZERO,
        ZERO,
        List.of(
            new GeneratorPlan(
                NAME,
                new boolean[] {true, true, true},
                DoubleStream.of(kw).map(fleet -> fleet + 1).toArray())));
  }
}
