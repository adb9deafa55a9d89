package io.hushgrid.agent.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.hushgrid.agent.device.Battery;
import io.hushgrid.agent.device.Ev;
import io.hushgrid.agent.device.Flexible;
import io.hushgrid.agent.device.Polyhedron;
import io.hushgrid.agent.device.Store;
import io.hushgrid.agent.device.WaterHeater;
import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.protocol.query.Entries;
import io.hushgrid.protocol.query.Questions;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Frame;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Confirmation;
import io.hushgrid.schemas.message.ExtremePoints;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.LastIterate;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Neighbours;
import io.hushgrid.schemas.message.OrderingMix;
import io.hushgrid.schemas.message.Projection;
import io.hushgrid.schemas.message.Query;
import io.hushgrid.schemas.message.Question;
import io.hushgrid.schemas.message.RollCall;
import io.hushgrid.schemas.message.Share;
import io.hushgrid.schemas.message.SignedRunKey;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AgentHostTest {
  private static final Question FORWARDS = new ExtremePoints(Stage.FORWARDS);
  private static final OrderingMix LATE =
      new OrderingMix(Stage.BACKWARDS, new long[] {Questions.WHOLE_WEIGHT});
  private final Stage stage = new Stage();

  @Test
  void everyAgentSendsItsOwnMaskedShareAndTheyAddUpToThePlainSum() {
    stage.open().ask(1, FORWARDS);

    assertThat(stage.sent)
        .extracting(Envelope::signer)
        .containsExactlyInAnyOrderElementsOf(stage.agents.stream().map(HostedAgent::key).toList());
    assertThat(stage.shares())
        .extracting(Share::masked)
        .doesNotHaveDuplicates()
        .doesNotContain(Entries.pack(new long[] {2L << 32, 1L << 32, 0}));
    assertThat(stage.total()).containsExactly(12, 6, 0);
    assertThat(stage.act().sent).isEmpty();
    assertThat(stage.host().timings().masksNanos()).isPositive();
  }

  @Test
  void severalBatchesAnswerAsOneAlsoAfterARestart() {
    Stage large = new Stage(Batch.MAX_AGENTS + 4);
    large.neighbours = Neighbours.fixed(2);
    large.open().ask(1, FORWARDS);
    assertThat(large.total()).containsExactly(1032, 516, 0);
    assertThat(large.restart().total()).containsExactly(1032, 516, 0);
  }

  @Test
  void aRestartSendsTheSameKeysAndSharesThoughTheDevicesHaveChanged() {
    Map<Bytes, SignedRunKey> keys = stage.announce().runKeys();
    stage.devices = (agent, horizon) -> List.of();
    assertThat(stage.restart().runKeys()).hasSize(6).isEqualTo(keys);

    Set<Share> shares = stage.seal(stage.blocks).ask(1, FORWARDS).shares();
    assertThat(stage.restart().shares()).isEqualTo(shares);
    assertThat(stage.total()).containsExactly(12, 6, 0);
  }

  @Test
  void aRollCallGetsTheSameSharesAgainFromThoseItNamesButNotWithoutEnd() {
    List<Share> named =
        stage.open().ask(1, FORWARDS).shares().stream()
            .filter(share -> share.place() == 0 || share.place() == 4)
            .toList();
    stage.say(new RollCall(1, 1, Bytes.EMPTY));
    assertThat(stage.sent).isEmpty();
    for (int attempt = 2; attempt <= 4; attempt++) {
      stage.say(new RollCall(1, attempt, Bytes.fromHex("11")));
      assertThat(stage.shares()).hasSize(2).containsAll(named);
    }
    stage.say(new RollCall(1, 5, Bytes.fromHex("11")));
    assertThat(stage.sent).isEmpty();
  }

  @Test
  void anAgentWhoseDevicesHaveBecomeUnusableKeepsItsLastSchedule() {
    adopt(LATE);
    DeviceSource working = stage.devices;
    stage.devices =
        (agent, horizon) ->
            agent.equals("home-0")
                ? List.of(new Flexible("short", new double[1], new double[1], 0))
                : working.devicesOf(agent, horizon);
    adopt(LATE);
    assertThat(stage.withoutPlan).containsExactly("home-0");
    assertThat(standing()).containsExactly(0, 1, 2);
  }

  @Test
  void aScheduleStaysInForceUntilTheNextOnesHorizonBegins() {
    adopt(LATE);
    String first = stage.runId;
    assertThat(stage.host().meanwhile("home-0")).isEmpty();
    stage.horizon =
        new Horizon(
            stage.horizon.startOf(1), Duration.ofHours(1), Stage.PERIODS, stage.horizon.zone());
    adopt(LATE);
    assertThat(stage.restart().host().lastAdopted("home-0").orElseThrow().runId())
        .isEqualTo(stage.runId);
    assertThat(stage.host().meanwhile("home-0").orElseThrow().runId()).isEqualTo(first);
    stage.now = stage.horizon.start();
    assertThat(stage.host().meanwhile("home-0")).isEmpty();
  }

  @Test
  void anExpiredRunsKeysAreErasedBeforeAnyBrokerAnswers() {
    stage.open();
    stage.now = stage.now.plus(stage.lifetime);
    stage.crash().host();
    assertThat(stage.vault.names()).containsExactly("ledger");
  }

  @Test
  void noShareLeavesBeforeItsNoteIsStored() {
    AtomicBoolean full = new AtomicBoolean();
    MemoryVault disk = new MemoryVault();
    stage.vault =
        new Vault() {
          @Override
          public Optional<byte[]> read(String name) {
            return disk.read(name);
          }

          @Override
          public void write(String name, byte[] blob) {
            if (full.get() && name.endsWith("-notes")) {
              throw new UncheckedIOException(new IOException("disk full"));
            }
            disk.write(name, blob);
          }

          @Override
          public void erase(String name) {
            disk.erase(name);
          }

          @Override
          public List<String> names() {
            return disk.names();
          }
        };
    stage.open();
    full.set(true);
    assertThatThrownBy(() -> stage.ask(1, FORWARDS)).hasMessageContaining("disk full");
    assertThat(stage.sent).isEmpty();
    full.set(false);
    assertThat(stage.act().total()).containsExactly(12, 6, 0);
  }

  @Test
  void anAnswerThatDiffersFromItsNoteIsNeverSent() {
    stage.open().ask(1, FORWARDS);
    String name =
        stage.vault.names().stream()
            .filter(blob -> blob.endsWith("-notes"))
            .findFirst()
            .orElseThrow();
    BlobFormat<Batch.Notes> format = Batch.NOTES;
    Bytes query = format.read(stage.vault, name).orElseThrow().query();
    format.write(
        stage.vault,
        name,
        new Batch.Notes(query, Collections.nCopies(6, new Batch.Note(Bytes.fromHex("01"), null))));

    assertThat(stage.restart().shares()).isEmpty();
    assertThat(stage.refusals()).hasSize(6).containsOnly("round-reused");
  }

  @Test
  void aConfirmedPlanIsAdoptedOnceAndKeptWhileTheRunsKeysAreErased() {
    Bytes settlement = stage.open().settle(LATE);
    assertThat(stage.ask(1, new Confirmation(settlement)).total()).containsExactly(0, 6, 12);
    assertThat(stage.adopted).isEmpty();

    stage.say(stage.outcome(settlement));
    stage.restart();

    assertThat(stage.sent).isEmpty();
    assertThat(stage.adopted)
        .hasSize(6)
        .allSatisfy(agent -> assertThat(agent.devices().get(0).kw()).containsExactly(0, 1, 2));
    assertThat(stage.vault.names()).noneMatch(name -> name.startsWith("run-"));
    assertThat(standing()).containsExactly(0, 1, 2);
    stage.open().say(stage.outcome(null));
    assertThat(standing()).containsExactly(0, 1, 2);
  }

  @Test
  void aPlanAdoptedWhileTheProcessWasDownIsTakenUpOnRestart() {
    Bytes settlement = stage.open().settle(LATE);
    stage.ask(1, new Confirmation(settlement)).topic.add(stage.next(stage.outcome(settlement)));
    assertThat(stage.restart().adopted).hasSize(6);
  }

  @Test
  void aSettlementThatWasNotConfirmedIsNotAdopted() {
    Bytes confirmed = stage.open().settle(LATE);
    stage.ask(1, new Confirmation(confirmed));
    stage.say(stage.outcome(stage.settle(new OrderingMix(Stage.FORWARDS, LATE.weights()))));

    assertThat(stage.adopted).isEmpty();
    assertThat(stage.withoutPlan).hasSize(6);
    assertThat(stage.host().lastAdopted("home-0")).isEmpty();
    assertThat(standing()).containsExactly(2, 1, 0);
  }

  @Test
  void agentsLeftOutOfANewCohortStaySilentAndGetNoPlan() {
    stage.open().ask(1, FORWARDS).seal(stage.blocks.subList(0, 1));
    Bytes settlement = stage.settle(LATE);
    assertThat(stage.ask(2, new Confirmation(settlement)).sent).hasSize(3);
    assertThat(stage.total()).containsExactly(0, 3, 6);
    stage.say(stage.outcome(settlement));
    assertThat(stage.adopted).hasSize(3);
    assertThat(stage.withoutPlan).hasSize(3);
  }

  @Test
  void anIterateIsRebuiltFromTheTopicAndStartsAfreshInANewCohort() {
    stage.policy = AgentPolicy.forOneProcess();
    stage.method = Method.APM;
    Question step = new Projection(new double[] {0.25, 0, -0.25}, 0.1);
    stage.open().ask(1, step).ask(2, step).restart();
    assertThat(stage.total()).containsExactly(9, 6, 3);
    assertThat(stage.ask(3, step).total()).containsExactly(10.5, 6, 1.5);

    assertThat(stage.seal(stage.blocks).ask(4, step).total()).containsExactly(7.5, 6, 4.5);
    Bytes settlement = stage.settle(new LastIterate(4));
    stage.ask(5, new Confirmation(settlement)).topic.add(stage.next(stage.outcome(settlement)));
    assertThat(stage.restart().adopted.get(0).devices().get(0).kw()).containsExactly(1.25, 1, 0.75);
  }

  @Test
  void twoRunsAreServedAtOnce() {
    String first = stage.open().runId;
    Query query = stage.query(1, FORWARDS);
    assertThat(stage.open().ask(1, new ExtremePoints(Stage.BACKWARDS)).total())
        .containsExactly(0, 6, 12);
    stage.runId = first;
    stage.say(query);
    assertThat(stage.total()).containsExactly(12, 6, 0);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void anExpiredRunsKeysAreErasedEvenIfTheTopicHasLostIt(boolean lost) {
    stage.open().ask(1, FORWARDS);
    assertThat(stage.vault.names()).anyMatch(name -> name.startsWith("run-"));
    stage.now = stage.now.plus(stage.lifetime);
    if (lost) {
      stage.topic.clear();
      stage.restart();
    }
    assertThat(stage.act().vault.names()).containsExactly("ledger");
    assertThat(stage.restart().sent).isEmpty();
  }

  @Test
  void anAgentWhoseDevicesCannotBeUsedAnswersZeros() {
    DeviceSource working = stage.devices;
    stage.devices =
        (agent, horizon) ->
            switch (agent) {
              case "home-0" -> throw new IllegalStateException("no such file");
              case "home-1" -> List.of(new Flexible("short", new double[1], new double[1], 0));
              default -> working.devicesOf(agent, horizon);
            };
    assertThat(stage.open().ask(1, FORWARDS).total()).containsExactly(8, 4, 0);
    assertThat(stage.unusable).containsExactly("home-0", "home-1");
  }

  @Test
  void everyKindOfDeviceComesBackFromTheVault() {
    Store store = new Store(4, 0, 0, 1, 0);
    stage.devices =
        (agent, horizon) ->
            List.of(
                new Ev("car", horizon.startOf(2), horizon.end(), 1, 7),
                new WaterHeater("tank", 1, new double[3], store),
                new Battery("battery", 1, 0, 1, 1, store),
                new Polyhedron(
                    "pump",
                    new double[][] {{0, -1, 0}},
                    new double[] {-3},
                    new double[3],
                    new double[] {0, 5, 0}));
    assertThat(stage.open().ask(1, FORWARDS).restart().total())
        .containsExactly(new double[] {12, 18, 6}, within(1e-8));
  }

  @Test
  void recordsThatAreNotTheOperatorsNextAreSetAside() {
    Envelope fork = stage.open().next(stage.query(1, new ExtremePoints(Stage.BACKWARDS)));
    stage.ask(1, FORWARDS);
    Envelope next = stage.next(stage.query(2, FORWARDS));

    assertSetAside(fork, Reason.BROKEN_CHAIN);
    assertSetAside(stage.topic.get(0), Reason.DUPLICATE);
    assertSetAside(
        Envelope.sign(Topic.ROUNDS, next.peek(Topic.ROUNDS), SigningKey.generate(stage.random)),
        Reason.FOREIGN);
    assertSetAside(
        new Envelope(Topic.ROUNDS, next.schema(), next.body(), next.signer(), fork.signature()),
        Reason.BAD_SIGNATURE);
    assertThat(stage.ask(2, FORWARDS).total()).containsExactly(12, 6, 0);
  }

  @Test
  void aVaultThatCannotBeReadStopsTheHost() {
    stage.vault.write("ledger", new Frame(2, Bytes.EMPTY).toBytes());
    assertThatThrownBy(stage::host)
        .hasMessageContaining("ledger")
        .hasMessageContaining("version 2");
  }

  private void assertSetAside(Envelope record, Reason reason) {
    assertThatThrownBy(() -> stage.host().observe(record)).hasMessageStartingWith(reason.label());
    assertThat(stage.act().sent).isEmpty();
  }

  private void adopt(OrderingMix mix) {
    Bytes settlement = stage.open().settle(mix);
    stage.ask(1, new Confirmation(settlement)).say(stage.outcome(settlement));
  }

  private double[] standing() {
    return stage.host().standingSchedule("home-0", stage.horizon).schedule().devices().get(0).kw();
  }
}
