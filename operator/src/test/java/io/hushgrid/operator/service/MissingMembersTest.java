package io.hushgrid.operator.service;

import static org.assertj.core.api.Assertions.assertThat;

import io.hushgrid.operator.report.ReportPage;
import io.hushgrid.operator.run.Run;
import io.hushgrid.operator.service.queue.RunStage;
import io.hushgrid.operator.service.queue.RunView;
import io.hushgrid.planning.grid.GridFile;
import io.hushgrid.protocol.identity.PublicKeys;
import io.hushgrid.result.RunResult;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.message.Absence;
import io.hushgrid.schemas.message.Announcement;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.GroupFault;
import io.hushgrid.schemas.message.GroupLeftOut;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Neighbours;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Status;
import io.hushgrid.schemas.message.Submitted;
import io.hushgrid.schemas.message.Terms;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class MissingMembersTest {
  private static final Grid GRID =
      GridFile.parse("grid", PlainFleet.GRID.getBytes(StandardCharsets.UTF_8));
  private static final Instant NOW = GRID.horizon().start();
  private static final Absence NORTH =
      new Absence(Absence.Cause.ABSENT, "", "lane", true, List.of("north-0123456789ab"), 1, 120);
  private static final Absence GATEWAYS =
      new Absence(Absence.Cause.REFUSED, "budget", "", false, List.of("a", "b"), 20, 20);

  private final SimpleMeterRegistry registry = new SimpleMeterRegistry();
  private final QueueMetrics metrics =
      new QueueMetrics(
          registry,
          new Absentees(
              new PublicKeys(Path.of("unread")), Optional.empty(), Optional::empty, () -> NOW));

  private static RunView failed(String reason, Absence... missing) {
    Duration minute = Duration.ofMinutes(1);
    Terms terms =
        new Terms(
            Method.CHAIN, 1e-6, 0.01, 0.1, Neighbours.AUTO, null, minute, minute, Protocol.V3);
    Outcome outcome =
        new Outcome(
            Status.FAILED,
            NOW,
            reason,
            Outcome.Result.NONE,
            Outcome.Proven.NOTHING,
            new Outcome.Effort(null, 1, 1, 1, "time-limit"),
            new Outcome.Turnout(
                50,
                Stream.of(missing).mapToInt(Absence::agents).sum(),
                1,
                List.of(new GroupLeftOut(3, false, GroupFault.FALSE_CURVATURE)),
                2,
                List.of(missing),
                List.of(),
                List.of()));
    return new RunView(
        new Submitted(1, NOW, "", Bytes.EMPTY, Bytes.EMPTY, GRID, terms),
        RunStage.ENDED,
        RunResult.ended(
            "run",
            new Announcement(NOW, NOW, GRID, terms, Bytes.EMPTY, Bytes.EMPTY, 1, 0),
            List.of(),
            outcome),
        0,
        2,
        50,
        List.of(),
        Bytes.EMPTY);
  }

  private List<String> missing() {
    return registry.get("hushgrid.members.missing").gauges().stream()
        .filter(gauge -> gauge.value() > 0)
        .map(
            gauge ->
                gauge.getId().getTag("pool")
                    + "/"
                    + gauge.getId().getTag("reason")
                    + "/"
                    + (int) gauge.value())
        .toList();
  }

  @Test
  void theMetricsNameAPoolUntilItIsBackAndIgnoreACancelledRun() {
    metrics.ended(failed("out of time", NORTH, GATEWAYS), List.of());
    assertThat(missing()).containsExactlyInAnyOrder("north/absent/1", "/refused/20");
    assertThat(registry.get("hushgrid.search.stops").tag("reason", "time-limit").counter().count())
        .isOne();
    assertThat(
            registry
                .get("hushgrid.group.left.out")
                .tag("reason", "false-curvature")
                .gauge()
                .value())
        .isOne();

    metrics.ended(failed("out of time"), List.of());
    metrics.ended(failed(Run.CANCELLED, NORTH), List.of());
    assertThat(missing()).isEmpty();
  }

  @Test
  void aRunCountsMembersAndHouseholdsApartAndItsReportSaysWhoIsMissing() {
    RunView run = failed("out of time", NORTH, GATEWAYS);

    assertThat(run.membersExpected()).isEqualTo(23);
    assertThat(run.agentsExpected()).isEqualTo(190);
    assertThat(ReportPage.of(run.result()))
        .contains(
            "north-0123456789ab, with 120 households",
            "refused budget",
            "false-curvature",
            "Why the search stopped: time-limit");
  }
}
