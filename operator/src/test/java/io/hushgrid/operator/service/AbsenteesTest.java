package io.hushgrid.operator.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hushgrid.operator.rolling.LastPlans;
import io.hushgrid.operator.run.ExpectedFleet;
import io.hushgrid.operator.service.queue.RunStage;
import io.hushgrid.operator.service.queue.RunView;
import io.hushgrid.planning.grid.GridFile;
import io.hushgrid.protocol.identity.Authority;
import io.hushgrid.protocol.identity.Credentials;
import io.hushgrid.protocol.identity.KeyFiles;
import io.hushgrid.protocol.identity.Party;
import io.hushgrid.protocol.identity.PoolRequest;
import io.hushgrid.protocol.identity.PublicKeys;
import io.hushgrid.protocol.identity.Revocations;
import io.hushgrid.protocol.identity.Roster;
import io.hushgrid.result.RunResult;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Frame;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.message.Announcement;
import io.hushgrid.schemas.message.Ceilings;
import io.hushgrid.schemas.message.Certificate;
import io.hushgrid.schemas.message.EnrolledBlock;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Neighbours;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.SignedRunKey;
import io.hushgrid.schemas.message.Status;
import io.hushgrid.schemas.message.Submitted;
import io.hushgrid.schemas.message.Terms;
import io.hushgrid.series.BadInputException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AbsenteesTest {
  private static final Grid GRID =
      GridFile.parse("grid", PlainFleet.GRID.getBytes(StandardCharsets.UTF_8));
  private static final Horizon HORIZON = GRID.horizon();
  private static final List<Certificate> BLOCKS =
      PlainFleet.AGENTS.stream().map(Credentials::certificate).distinct().toList();

  private static final List<EnrolledBlock> COHORT =
      BLOCKS.stream()
          .map(
              block ->
                  new EnrolledBlock(
                      block,
                      Collections.nCopies(
                          2, new SignedRunKey(Bytes.EMPTY, Bytes.EMPTY, 0, Bytes.EMPTY))))
          .toList();

  @TempDir Path folder;
  private Instant now = HORIZON.start();
  private Optional<RunView> inForce = Optional.empty();

  @BeforeEach
  void publishKeys() {
    KeyFiles.writePublicKey(
        folder.resolve("authority.pub"), Party.AUTHORITY, PlainFleet.AUTHORITY.publicKey());
    new Roster(PlainFleet.AUTHORITY.publicKey(), BLOCKS).write(folder.resolve(Roster.FILE));
    revoke(List.of());
  }

  private void revoke(List<String> blocks) {
    Revocations.NONE.plus(blocks).write(folder.resolve(Revocations.FILE), PlainFleet.AUTHORITY);
  }

  private Absentees started() {
    return new Absentees(
        new PublicKeys(folder), Optional.of(folder.resolve("data")), () -> inForce, () -> now);
  }

  private RunView run(String id, boolean trial, int agents, double... kw) {
    Terms terms =
        new Terms(
            Method.CHAIN,
            1e-6,
            0.01,
            0.1,
            Neighbours.AUTO,
            null,
            Duration.ofMinutes(1),
            Duration.ofMinutes(1),
            Protocol.V2,
            false,
            trial);
    Plan plan = new Plan(0, kw, kw, kw, kw, List.of());
    Outcome outcome =
        new Outcome(
            Status.OPTIMAL,
            now,
            null,
            new Outcome.Result(null, plan, 0, null),
            new Outcome.Proven(0.0, null, false),
            new Outcome.Effort(null, 1, 1, 1),
            new Outcome.Turnout(agents, 4 - agents, 0, List.of()));
    RunView run =
        new RunView(
            new Submitted(1, now, "", Bytes.EMPTY, Bytes.EMPTY, GRID, terms),
            RunStage.ENDED,
            RunResult.ended(
                id,
                new Announcement(now, now, GRID, terms, Bytes.EMPTY, Bytes.EMPTY, 1, 4),
                List.of(),
                outcome),
            0,
            agents,
            agents,
            List.of(),
            Bytes.EMPTY);
    inForce = trial ? inForce : Optional.of(run);
    return run;
  }

  @Test
  void aRevokedBlockIsExpectedNamedAndLeftRoomUntilItsScheduleEndsAlsoAfterARestart() {
    started().ended(run("first", false, 4, 0, 4, 2, 0), COHORT);
    revoke(List.of(BLOCKS.get(1).block()));
    started().ended(run("second", false, 2, 3, 0, 0, 0), COHORT.subList(0, 1));
    started().ended(run("trial", true, 4, 9, 9, 9, 9), COHORT);

    Absentees restarted = started();

    assertThat(agentsExpectedBy(restarted)).isEqualTo(4);
    assertThat(restarted.uncertified())
        .containsExactly(
            new LastPlans.Uncertified(BLOCKS.get(1).block(), "", false, 2, HORIZON.end()));
    assertThat(restarted.reserveKw(HORIZON)).containsExactly(0, 1, 0.5, 0);
    now = HORIZON.end();
    assertThat(agentsExpectedBy(restarted)).isEqualTo(2);
    assertThat(restarted.uncertified()).isEmpty();
  }

  @Test
  void aPlanFromBeforeTheFileWasKeptIsTakenToBeForAllWhoCouldHaveHadIt() {
    run("of an earlier release", false, 4, 0, 4, 2, 0);
    revoke(List.of(BLOCKS.get(1).block()));

    assertThat(agentsExpectedBy(started())).isEqualTo(4);
    assertThat(started().reserveKw(HORIZON)).containsExactly(0, 1, 0.5, 0);
  }

  @Test
  void aBlockThatNeverHadAPlanIsNotExpectedOnceItIsRevoked() {
    revoke(List.of(BLOCKS.get(1).block()));
    started().ended(run("first", false, 2, 0, 4, 2, 0), COHORT.subList(0, 1));

    assertThat(agentsExpectedBy(started())).isEqualTo(2);
  }

  @Test
  void theFileKeepsItsFirstVersionUntilProtocolThreeIsUsed() throws IOException {
    started().ended(run("first", false, 4, 0, 4, 2, 0), COHORT);
    inForce = Optional.empty();

    assertThat(Frame.parse(Files.readAllBytes(folder.resolve("data/last-plans"))).schemaId())
        .isEqualTo(1);
    assertThat(started().reserveKw(HORIZON)).containsExactly(0, 1, 0.5, 0);
  }

  @Test
  void aPoolIsRefusedByNameUnderAnEarlierProtocolUnlessItIsRevoked() {
    PoolRequest request =
        new PoolRequest(
            "north-0123456789ab", PlainFleet.AUDITOR.publicKey(), "", new Ceilings(50, 500), false);
    Certificate pool =
        new Authority(PlainFleet.AUTHORITY).certifyPool(request, BLOCKS, 500, HORIZON.end());
    new Roster(PlainFleet.AUTHORITY.publicKey(), List.of(pool)).write(folder.resolve(Roster.FILE));

    started().requirePoolsFit(Protocol.V3);
    assertThatThrownBy(() -> started().requirePoolsFit(Protocol.V2))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(pool.block(), "hushgrid.operator.protocol=3");
    revoke(List.of(pool.block()));
    started().requirePoolsFit(Protocol.V1);
  }

  private static int agentsExpectedBy(Absentees absentees) {
    return absentees.expected().blocks().stream().mapToInt(ExpectedFleet.Block::agents).sum();
  }
}
