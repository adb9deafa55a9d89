package io.hushgrid.system.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.hushgrid.agent.host.AgentPolicy;
import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.crypto.Hash;
import io.hushgrid.protocol.crypto.RunKey;
import io.hushgrid.protocol.identity.Authority;
import io.hushgrid.protocol.identity.Credentials;
import io.hushgrid.protocol.query.Mix;
import io.hushgrid.protocol.query.Ordering;
import io.hushgrid.protocol.query.QuestionCodec;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.message.CohortChunk;
import io.hushgrid.schemas.message.Confirmation;
import io.hushgrid.schemas.message.EnrolledBlock;
import io.hushgrid.schemas.message.ExtremePoints;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.OrderingMix;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.Query;
import io.hushgrid.schemas.message.Question;
import io.hushgrid.schemas.message.RoundEvent;
import io.hushgrid.schemas.message.RoundRecord;
import io.hushgrid.schemas.message.Settlement;
import io.hushgrid.schemas.message.SignedRunKey;
import io.hushgrid.schemas.message.Status;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * An operator that plays a run honestly into its second round, then turns, while the agents' hosts
 * crash and restart.
 */
class OperatorBreachTest {
  private static final Question QUESTION =
      new ExtremePoints(Ordering.pack(List.of(Ordering.earliest(4))));
  private static final int DAILY_QUESTIONS = 1000;

  /** The operator's key, and the run as it stood. */
  private static final class DishonestOperator {
    final Simulation world;
    final Invariants.RunRecord seenRun;
    final List<EnrolledBlock> blocks;
    final Bytes announcement;
    Bytes head;
    Bytes cohort;
    int round;

    DishonestOperator(Simulation world) {
      this.world = world;
      seenRun = world.invariants.seenRun(Simulation.FIRST_RUN);
      blocks = seenRun.truth.cohort().blocks();
      announcement = world.transcript(Simulation.FIRST_RUN).get(0).digest();
      head = seenRun.run.group(0).head();
      cohort = seenRun.truth.cohort().digest();
      round = seenRun.round;
    }

    Bytes say(RoundEvent event) {
      Envelope record =
          Envelope.sign(
              seenRun.run.chainTopic(),
              seenRun.run.protocol(),
              new RoundRecord(Simulation.FIRST_RUN, head, Bytes.EMPTY, Bytes.EMPTY, event),
              world.operator);
      world.logs.append(record, 0);
      head = record.digest();
      return head;
    }

    Bytes ask(Question question) {
      return say(new Query(++round, cohort, question));
    }

    Bytes sealAndAsk(List<EnrolledBlock> chosen) {
      cohort = say(new CohortChunk(0, 1, chosen));
      return ask(QUESTION);
    }

    Bytes replaceFirstBlock(EnrolledBlock block) {
      return sealAndAsk(Stream.concat(Stream.of(block), blocks.stream().skip(1)).toList());
    }

    Bytes replaceFirstRunKey(Function<SignedRunKey, SignedRunKey> change) {
      EnrolledBlock block = blocks.get(0);
      return replaceFirstBlock(
          new EnrolledBlock(
              block.certificate(),
              List.of(change.apply(block.runKeys().get(0)), block.runKeys().get(1))));
    }

    EnrolledBlock puppets(List<Credentials> held) {
      return new EnrolledBlock(
          held.get(0).certificate(),
          held.get(0).certificate().members().stream()
              .map(
                  member ->
                      credentialsOf(held, member)
                          .sign(RunKey.generate(world.secrets).publicKey(), announcement))
              .toList());
    }

    Bytes settle(long... weights) {
      double[] zeros = new double[4];
      return say(
          new Settlement(
              new Plan(0, zeros, zeros, zeros, zeros, List.of()),
              new OrderingMix(
                  Ordering.pack(Collections.nCopies(weights.length, Ordering.earliest(4))),
                  weights),
              Status.OPTIMAL));
    }
  }

  private static Credentials credentialsOf(List<Credentials> all, Bytes member) {
    return all.stream()
        .filter(agent -> agent.key().publicKey().equals(member))
        .findFirst()
        .orElseThrow();
  }

  /** Each ends with the query that no agent may answer. */
  private record Breach(String name, Reason reason, Function<DishonestOperator, Bytes> play) {
    @Override
    public String toString() {
      return name;
    }
  }

  static Stream<Breach> falseCohorts() {
    return Stream.of(
        new Breach(
            "a cohort too small",
            Reason.COHORT_TOO_SMALL,
            t -> t.sealAndAsk(t.blocks.subList(0, 1))),
        new Breach(
            "members of its own making",
            Reason.UNCERTIFIED,
            t ->
                t.replaceFirstBlock(
                    t.puppets(
                        new Authority(t.world.operator)
                            .issue(2, 2, Instant.parse("2030-01-01T00:00:00Z"), t.world.secrets)))),
        new Breach(
            "a revoked block whose keys it has stolen",
            Reason.REVOKED,
            t -> t.replaceFirstBlock(t.puppets(t.world.revoked))),
        new Breach(
            "a swapped run key",
            Reason.FALSE_RUN_KEY,
            t ->
                t.replaceFirstRunKey(
                    key ->
                        new SignedRunKey(
                            RunKey.generate(t.world.secrets).publicKey(), key.signature()))),
        new Breach(
            "an accomplice who signs a victim's run key as its own",
            Reason.FALSE_RUN_KEY,
            t ->
                t.replaceFirstRunKey(
                    key ->
                        credentialsOf(
                                t.world.credentials, t.blocks.get(0).certificate().members().get(0))
                            .sign(
                                Faults.withTopBitFlipped(t.blocks.get(1).runKeys().get(0).key()),
                                t.announcement))),
        new Breach(
            "an enrolment from another run",
            Reason.FALSE_RUN_KEY,
            t ->
                t.replaceFirstRunKey(
                    key ->
                        credentialsOf(
                                t.world.credentials, t.blocks.get(0).certificate().members().get(0))
                            .sign(
                                RunKey.generate(t.world.secrets).publicKey(),
                                Hash.of("another announcement").finish()))),
        new Breach(
            "a block less one victim",
            Reason.BLOCK_INCOMPLETE,
            t ->
                t.replaceFirstBlock(
                    new EnrolledBlock(
                        t.blocks.get(0).certificate(), t.blocks.get(0).runKeys().subList(0, 1)))),
        new Breach(
            "a block counted twice",
            Reason.MEMBER_REPEATED,
            t -> t.replaceFirstBlock(t.blocks.get(1))));
  }

  static Stream<Breach> falseQueries() {
    return Stream.of(
        new Breach(
            "two queries under one round number",
            Reason.ROUND_REUSED,
            t -> t.say(new Query(t.round, t.cohort, QUESTION))),
        new Breach(
            "a query for a cohort that has been replaced",
            Reason.OUT_OF_ORDER,
            t -> {
              t.say(new CohortChunk(0, 1, t.blocks.subList(0, 2)));
              return t.ask(QUESTION);
            }),
        new Breach(
            "a query out of bounds",
            Reason.QUERY_OUT_OF_BOUNDS,
            t ->
                t.ask(
                    new ExtremePoints(
                        Ordering.pack(
                            Collections.nCopies(
                                QuestionCodec.MAX_BATCH + 1, Ordering.earliest(4)))))),
        new Breach(
            "a settlement that is not a mix",
            Reason.NOT_A_MIX,
            t -> t.ask(new Confirmation(t.settle(2 * Mix.WHOLE_WEIGHT, -Mix.WHOLE_WEIGHT), false))),
        new Breach(
            "a confirmation of a settlement that has been replaced",
            Reason.OUT_OF_ORDER,
            t -> {
              Bytes first = t.settle(Mix.WHOLE_WEIGHT);
              t.settle(1, Mix.WHOLE_WEIGHT - 1);
              return t.ask(new Confirmation(first, false));
            }),
        new Breach(
            "endless rounds",
            Reason.TOO_MANY_QUESTIONS,
            t -> {
              Question batch =
                  new ExtremePoints(
                      Ordering.pack(
                          Collections.nCopies(QuestionCodec.MAX_BATCH, Ordering.earliest(4))));
              for (int asked = 0; asked < DAILY_QUESTIONS; asked += QuestionCodec.MAX_BATCH) {
                t.ask(batch);
                t.world.restartAll();
              }
              return t.head;
            }));
  }

  @ParameterizedTest
  @MethodSource({"falseCohorts", "falseQueries"})
  void itIsRefusedByNameAlsoAfterARestart(Breach breach) {
    for (int seed = 0; seed < 4; seed++) {
      Simulation world =
          new Simulation(
              seed,
              Scenario.calm(Method.CHAIN, 100)
                  .under(Protocol.of(1 + seed % 3))
                  .with(
                      AgentPolicy.forOneProcess()
                          .withLeast(4, 2)
                          .withDailyBudget(10, DAILY_QUESTIONS)));
      SimulatedProcess honest =
          world.announce(Simulation.FIRST_RUN, world.scenario.grid(), world.scenario.terms());
      Invariants.RunRecord seenRun = world.invariants.seenRun(Simulation.FIRST_RUN);
      world.until(() -> seenRun.round == 2);
      world.retire(honest);

      Bytes forbidden = breach.play.apply(new DishonestOperator(world));
      world.faults.allow(6);
      world.until(world.faults::isSpent);
      world.calm();
      Map<Bytes, String> refusals = Map.copyOf(seenRun.refusals);
      seenRun.refusals.clear();
      world.restartAll();

      assertThat(refusals.values()).isNotEmpty().containsOnly(breach.reason.label());
      assertThat(seenRun.refusals).isEqualTo(refusals);
      assertThat(seenRun.answeredQueries).doesNotContain(forbidden);
      assertThat(seenRun.adopted).isEmpty();
    }
  }
}
