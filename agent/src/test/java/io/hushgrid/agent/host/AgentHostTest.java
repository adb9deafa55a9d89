package io.hushgrid.agent.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.hushgrid.agent.device.Storage;
import io.hushgrid.agent.device.battery.Battery;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.agent.device.flexible.Flexible;
import io.hushgrid.agent.device.polyhedron.Polyhedron;
import io.hushgrid.agent.device.waterheater.WaterHeater;
import io.hushgrid.agent.rolling.Outlook;
import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.protocol.query.Entries;
import io.hushgrid.protocol.query.Mix;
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
  private static final Question FORWARDS = new ExtremePoints(ScriptedOperator.FORWARDS);
  private static final OrderingMix LATE =
      new OrderingMix(ScriptedOperator.BACKWARDS, new long[] {Mix.WHOLE_WEIGHT});
  private final ScriptedOperator operator = new ScriptedOperator();

  @Test
  void everyAgentSendsItsOwnMaskedShareAndTheyAddUpToThePlainSum() {
    operator.open().question(1, FORWARDS);

    assertThat(operator.sent)
        .extracting(Envelope::signer)
        .containsExactlyInAnyOrderElementsOf(
            operator.agents.stream().map(HostedMember::key).toList());
    assertThat(operator.shares())
        .extracting(Share::masked)
        .doesNotHaveDuplicates()
        .doesNotContain(Entries.pack(new long[] {2L << 32, 1L << 32, 0}));
    assertThat(operator.total()).containsExactly(12, 6, 0);
    assertThat(operator.act().sent).isEmpty();
    assertThat(operator.host().timings().masksNanos()).isPositive();
  }

  @Test
  void severalBatchesAnswerAsOneAlsoAfterARestart() {
    ScriptedOperator large = new ScriptedOperator(EnrolledBatch.MAX_AGENTS + 4);
    large.neighbours = Neighbours.fixed(2);
    large.open().question(1, FORWARDS);
    assertThat(large.total()).containsExactly(1032, 516, 0);
    assertThat(large.restart().total()).containsExactly(1032, 516, 0);
  }

  @Test
  void aRestartSendsTheSameKeysAndSharesThoughTheDevicesHaveChanged() {
    Map<Bytes, SignedRunKey> keys = operator.announce().runKeys();
    operator.devices = (agent, horizon) -> List.of();
    assertThat(operator.restart().runKeys()).hasSize(6).isEqualTo(keys);

    Set<Share> shares = operator.seal(operator.blocks).question(1, FORWARDS).shares();
    assertThat(operator.restart().shares()).isEqualTo(shares);
    assertThat(operator.total()).containsExactly(12, 6, 0);
  }

  @Test
  void aRollCallGetsTheSameSharesAgainFromThoseItNamesButNotWithoutEnd() {
    List<Share> named =
        operator.open().question(1, FORWARDS).shares().stream()
            .filter(share -> share.place() == 0 || share.place() == 4)
            .toList();
    operator.say(new RollCall(1, 1, Bytes.EMPTY));
    assertThat(operator.sent).isEmpty();
    for (int attempt = 2; attempt <= 4; attempt++) {
      operator.say(new RollCall(1, attempt, Bytes.fromHex("11")));
      assertThat(operator.shares()).hasSize(2).containsAll(named);
    }
    operator.say(new RollCall(1, 5, Bytes.fromHex("11")));
    assertThat(operator.sent).isEmpty();
  }

  @Test
  void anAgentWhoseDevicesHaveBecomeUnusableKeepsItsLastScheduleAndThePlanCountsIt() {
    adopt(LATE);
    DeviceSource working = operator.devices;
    operator.devices =
        (agent, horizon) ->
            agent.equals("home-0")
                ? List.of(new Flexible("short", new double[1], new double[1], 0))
                : working.devicesOf(agent, horizon);
    Bytes settlement =
        operator.open().settle(new OrderingMix(ScriptedOperator.FORWARDS, LATE.weights()));

    assertThat(operator.question(1, new Confirmation(settlement, false)).total())
        .as("five agents that draw early, and the one that goes on drawing late")
        .containsExactly(5 * 2, 5 + 1, 2);
    operator.say(operator.outcome(settlement));
    assertThat(operator.withoutPlan).containsExactly("home-0");
    assertThat(standing()).containsExactly(0, 1, 2);
  }

  @Test
  void aScheduleStaysInForceUntilTheNextOnesHorizonBegins() {
    adopt(LATE);
    String first = operator.runId;
    assertThat(outlook().before()).isEmpty();
    operator.horizon =
        new Horizon(
            operator.horizon.startOf(1),
            Duration.ofHours(1),
            ScriptedOperator.PERIODS,
            operator.horizon.zone());
    adopt(LATE);
    assertThat(outlook().latest().runId()).isEqualTo(operator.runId);
    assertThat(outlook().before().get(0).runId()).isEqualTo(first);
    operator.now = operator.horizon.start();
    assertThat(outlook().before()).isEmpty();
  }

  @Test
  void anExpiredRunsKeysAreErasedBeforeAnyBrokerAnswers() {
    operator.open();
    operator.now = operator.now.plus(operator.lifetime);
    operator.crash().host();
    assertThat(operator.vault.names()).containsExactly("ledger");
  }

  @Test
  void noShareLeavesBeforeItsNoteIsStored() {
    AtomicBoolean full = new AtomicBoolean();
    MemoryVault disk = new MemoryVault();
    operator.vault =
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
    operator.open();
    full.set(true);
    assertThatThrownBy(() -> operator.question(1, FORWARDS)).hasMessageContaining("disk full");
    assertThat(operator.sent).isEmpty();
    full.set(false);
    assertThat(operator.act().total()).containsExactly(12, 6, 0);
  }

  @Test
  void anAnswerThatDiffersFromItsNoteIsNeverSent() {
    operator.open().question(1, FORWARDS);
    String name =
        operator.vault.names().stream()
            .filter(blob -> blob.endsWith("-notes"))
            .findFirst()
            .orElseThrow();
    BlobFormat<EnrolledBatch.Notes> format = EnrolledBatch.NOTES;
    Bytes query = format.read(operator.vault, name).orElseThrow().query();
    format.write(
        operator.vault,
        name,
        new EnrolledBatch.Notes(
            query, Collections.nCopies(6, new EnrolledBatch.Note(Bytes.fromHex("01"), null))));

    assertThat(operator.restart().shares()).isEmpty();
    assertThat(operator.refusals()).hasSize(6).containsOnly("round-reused");
  }

  @Test
  void aConfirmedPlanIsAdoptedOnceAndKeptWhileTheRunsKeysAreErased() {
    Bytes settlement = operator.open().settle(LATE);
    assertThat(operator.question(1, new Confirmation(settlement, false)).total())
        .containsExactly(0, 6, 12);
    assertThat(operator.adopted).isEmpty();

    operator.say(operator.outcome(settlement));
    operator.restart();

    assertThat(operator.sent).isEmpty();
    assertThat(operator.adopted)
        .hasSize(6)
        .allSatisfy(agent -> assertThat(agent.devices().get(0).kw()).containsExactly(0, 1, 2));
    assertThat(operator.vault.names()).noneMatch(name -> name.startsWith("run-"));
    assertThat(standing()).containsExactly(0, 1, 2);
    operator.open().say(operator.outcome(null));
    assertThat(standing()).containsExactly(0, 1, 2);
  }

  @Test
  void aPlanAdoptedWhileTheProcessWasDownIsTakenUpOnRestart() {
    Bytes settlement = operator.open().settle(LATE);
    operator
        .question(1, new Confirmation(settlement, false))
        .topic
        .add(operator.next(operator.outcome(settlement)));
    assertThat(operator.restart().adopted).hasSize(6);
  }

  @Test
  void aSettlementThatWasNotConfirmedIsNotAdopted() {
    Bytes confirmed = operator.open().settle(LATE);
    operator.question(1, new Confirmation(confirmed, false));
    operator.say(
        operator.outcome(
            operator.settle(new OrderingMix(ScriptedOperator.FORWARDS, LATE.weights()))));

    assertThat(operator.adopted).isEmpty();
    assertThat(operator.withoutPlan).hasSize(6);
    assertThat(outlook().latest().runId()).isNull();
    assertThat(standing()).containsExactly(2, 1, 0);
  }

  @Test
  void agentsLeftOutOfANewCohortStaySilentAndGetNoPlan() {
    operator.open().question(1, FORWARDS).seal(operator.blocks.subList(0, 1));
    Bytes settlement = operator.settle(LATE);
    assertThat(operator.question(2, new Confirmation(settlement, false)).sent).hasSize(3);
    assertThat(operator.total()).containsExactly(0, 3, 6);
    operator.say(operator.outcome(settlement));
    assertThat(operator.adopted).hasSize(3);
    assertThat(operator.withoutPlan).hasSize(3);
  }

  @Test
  void anIterateIsRebuiltFromTheTopicAndStartsAfreshInANewCohort() {
    operator.policy = AgentPolicy.forOneProcess();
    operator.method = Method.APM;
    Question step = new Projection(new double[] {0.25, 0, -0.25}, 0.1);
    operator.open().question(1, step).question(2, step).restart();
    assertThat(operator.total()).containsExactly(9, 6, 3);
    assertThat(operator.question(3, step).total()).containsExactly(10.5, 6, 1.5);

    assertThat(operator.seal(operator.blocks).question(4, step).total())
        .containsExactly(7.5, 6, 4.5);
    Bytes settlement = operator.settle(new LastIterate(4));
    operator
        .question(5, new Confirmation(settlement, false))
        .topic
        .add(operator.next(operator.outcome(settlement)));
    assertThat(operator.restart().adopted.get(0).devices().get(0).kw())
        .containsExactly(1.25, 1, 0.75);
  }

  @Test
  void twoRunsAreServedAtOnce() {
    String first = operator.open().runId;
    Query query = operator.query(1, FORWARDS);
    assertThat(operator.open().question(1, new ExtremePoints(ScriptedOperator.BACKWARDS)).total())
        .containsExactly(0, 6, 12);
    operator.runId = first;
    operator.say(query);
    assertThat(operator.total()).containsExactly(12, 6, 0);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void anExpiredRunsKeysAreErasedEvenIfTheTopicHasLostIt(boolean lost) {
    operator.open().question(1, FORWARDS);
    assertThat(operator.vault.names()).anyMatch(name -> name.startsWith("run-"));
    operator.now = operator.now.plus(operator.lifetime);
    if (lost) {
      operator.topic.clear();
      operator.restart();
    }
    assertThat(operator.act().vault.names()).containsExactly("ledger");
    assertThat(operator.restart().sent).isEmpty();
  }

  @Test
  void anAgentWhoseDevicesCannotBeUsedAnswersZeros() {
    DeviceSource working = operator.devices;
    operator.devices =
        (agent, horizon) ->
            switch (agent) {
              case "home-0" -> throw new IllegalStateException("no such file");
              case "home-1" -> List.of(new Flexible("short", new double[1], new double[1], 0));
              default -> working.devicesOf(agent, horizon);
            };
    assertThat(operator.open().question(1, FORWARDS).total()).containsExactly(8, 4, 0);
    assertThat(operator.unusable).containsExactly("home-0", "home-1");
  }

  @Test
  void everyKindOfDeviceComesBackFromTheVault() {
    Storage store = new Storage(4, 0, 0, 1, 0);
    operator.devices =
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
    assertThat(operator.open().question(1, FORWARDS).restart().total())
        .containsExactly(new double[] {12, 18, 6}, within(1e-8));
  }

  @Test
  void recordsThatAreNotTheOperatorsNextAreSetAside() {
    Envelope fork =
        operator.open().next(operator.query(1, new ExtremePoints(ScriptedOperator.BACKWARDS)));
    operator.question(1, FORWARDS);
    Envelope next = operator.next(operator.query(2, FORWARDS));

    assertSetAside(fork, Reason.BROKEN_CHAIN);
    assertSetAside(operator.topic.get(0), Reason.DUPLICATE);
    assertSetAside(
        Envelope.sign(Topic.ROUNDS, next.peek(Topic.ROUNDS), SigningKey.generate(operator.random)),
        Reason.FOREIGN);
    assertSetAside(
        new Envelope(Topic.ROUNDS, next.schema(), next.body(), next.signer(), fork.signature()),
        Reason.BAD_SIGNATURE);
    assertThat(operator.question(2, FORWARDS).total()).containsExactly(12, 6, 0);
  }

  @Test
  void aVaultThatCannotBeReadStopsTheHost() {
    operator.vault.write("ledger", new Frame(4, Bytes.EMPTY).toBytes());
    assertThatThrownBy(operator::host)
        .hasMessageContaining("ledger")
        .hasMessageContaining("version 4");
  }

  private void assertSetAside(Envelope record, Reason reason) {
    assertThatThrownBy(() -> operator.host().observe(record))
        .hasMessageStartingWith(reason.label());
    assertThat(operator.act().sent).isEmpty();
  }

  private void adopt(OrderingMix mix) {
    Bytes settlement = operator.open().settle(mix);
    operator.question(1, new Confirmation(settlement, false)).say(operator.outcome(settlement));
  }

  private Outlook outlook() {
    return operator.carried().outlookOf("home-0", operator.horizon);
  }

  private double[] standing() {
    return outlook().latest().schedule().devices().get(0).kw();
  }
}
