package io.hushgrid.aggregator.sum;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejections;
import io.hushgrid.protocol.query.Entries;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Conflict;
import io.hushgrid.schemas.message.Missing;
import io.hushgrid.schemas.message.NotDue;
import io.hushgrid.schemas.message.RollCall;
import io.hushgrid.schemas.message.Share;
import io.hushgrid.schemas.message.Tally;
import io.hushgrid.schemas.message.Total;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What the aggregator does, however it is driven. */
public abstract class SumContract {
  private static final long ROOM_BYTES = 8_000;

  protected final Script script = new Script();
  protected final AggregatorSettings settings;
  protected final List<Reason> setAside = new ArrayList<>();
  protected final Rejections rejections = rejection -> setAside.add(rejection.reason());

  private final int partitions;

  protected SumContract(int partitions) {
    this.partitions = partitions;
    settings =
        new AggregatorSettings(
            script.aggregator, script.operator.publicKey(), partitions, 1, ROOM_BYTES);
  }

  protected abstract void feed(Envelope record);

  /** The sums sent since the last call. */
  protected abstract List<Envelope> sent();

  protected abstract void pass(Duration time);

  protected final List<Tally> tallies() {
    return sent().stream()
        .map(sum -> sum.open(Topic.SUMS, script.aggregator.publicKey()).tally())
        .toList();
  }

  protected final void open(int... chunks) {
    feed(script.announce(partitions));
    script.seal(chunks).forEach(this::feed);
    feed(script.ask(1));
  }

  protected final void answer(int round, int... places) {
    IntStream.of(places).forEach(place -> feed(script.share(round, place)));
  }

  @Test
  void countsEachMemberOnceAndOnlyWhenAllHaveAnswered() {
    open(4, 3);
    answer(1, 6, 0, 0, 1, 2, 3, 6, 4);
    assertThat(tallies()).isEmpty();
    answer(1, 5, 5);
    assertThat(tallies()).containsExactly(Script.everyoneOnce(7));
    assertThat(setAside).containsExactly(Reason.DUPLICATE, Reason.DUPLICATE, Reason.DUPLICATE);
  }

  @Test
  void addsModuloTwoToTheSixtyFourInACohortSmallerThanThePartitions() {
    open(2);
    long[] large = new long[Script.PERIODS];
    large[0] = Long.MAX_VALUE;
    feed(script.share(1, 0, large, script.member(0)));
    feed(script.share(1, 1, large, script.member(1)));
    long[] wrapped = new long[Script.PERIODS];
    wrapped[0] = -2;
    assertThat(tallies()).containsExactly(new Total(Entries.pack(wrapped)));
  }

  @Test
  void givesOneTotalInWhateverOrderTheTopicsInterleave() {
    for (int seed = 0; seed < 25; seed++) {
      Random random = new Random(seed);
      Script run = new Script("run-" + seed, script.operator, script.aggregator);
      Deque<Envelope> rounds = new ArrayDeque<>(List.of(run.announce(partitions)));
      rounds.addAll(run.seal(3, 2));
      rounds.add(run.ask(1));
      List<Envelope> shares =
          new ArrayList<>(IntStream.range(0, 10).mapToObj(i -> run.share(1, i % 5)).toList());
      Collections.shuffle(shares, random);
      while (!rounds.isEmpty() || !shares.isEmpty()) {
        feed(
            shares.isEmpty() || (!rounds.isEmpty() && random.nextInt(4) == 0)
                ? rounds.remove()
                : shares.remove(0));
      }
      assertThat(tallies()).as("seed %d", seed).containsExactly(Script.everyoneOnce(5));
    }
  }

  @Test
  void outsidersCannotCrowdOutAMembersEarlyShare() {
    open(4);
    Envelope query = script.ask(2);
    Runnable flood =
        () ->
            IntStream.range(0, 40)
                .forEach(i -> feed(script.share(2, 0, new long[Script.PERIODS], Script.key())));
    answer(2, 0, 1);
    flood.run();
    answer(2, 2, 3);
    flood.run();
    feed(query);
    assertThat(tallies()).containsExactly(Script.everyoneOnce(4));
    assertThat(setAside).containsOnly(Reason.TOO_EARLY).hasSizeGreaterThan(60);
  }

  @Test
  void oldJunkGivesWayToMembersWhoseCohortIsStillOnItsWay() {
    IntStream.range(0, 40)
        .forEach(i -> feed(script.share(1, 0, new long[Script.PERIODS], Script.key())));
    feed(script.announce(partitions));
    List<Envelope> chunks = script.seal(4);
    Envelope query = script.ask(1);
    answer(1, 0, 1, 2, 3);
    chunks.forEach(this::feed);
    feed(query);
    assertThat(tallies()).containsExactly(Script.everyoneOnce(4));
  }

  @Test
  void anEarlyShareTooLargeForTheRoomIsSetAside() {
    open(2);
    feed(script.share(2, 0, new long[2_000], script.member(0)));
    assertThat(setAside).containsExactly(Reason.TOO_EARLY);
  }

  @Test
  void setsAsideSharesThatAreNotTheMembersAnswerToTheQuery() {
    open(2);
    long[] zeros = new long[Script.PERIODS];
    Envelope honest = script.share(1, 0);
    feed(script.share(1, 0, zeros, Script.key()));
    feed(script.share(1, 0, zeros, script.member(1)));
    feed(script.share(1, 9, zeros, script.member(0)));
    feed(
        Envelope.sign(
            Topic.SHARES,
            new Share(script.runId, 1, honest.digest(), 0, Entries.pack(zeros), 0),
            script.member(0)));
    feed(script.share(1, 0, new long[3], script.member(0)));
    feed(
        new Envelope(
            Topic.SHARES,
            honest.schema(),
            honest.body(),
            honest.signer(),
            script.share(1, 1).signature()));
    answer(1, 0, 1);
    assertThat(setAside)
        .containsExactly(
            Reason.FOREIGN,
            Reason.FOREIGN,
            Reason.FOREIGN,
            Reason.FOREIGN,
            Reason.WRONG_LENGTH,
            Reason.BAD_SIGNATURE);
    assertThat(tallies()).containsExactly(Script.everyoneOnce(2));
  }

  @Test
  void twoDifferentSharesAreAConflictAndNoTotalFollows() {
    open(4);
    Envelope query = script.ask(2);
    answer(2, 3);
    feed(script.share(2, 3, new long[Script.PERIODS], script.member(3)));
    feed(query);
    answer(2, 0, 1, 2);
    assertThat(tallies()).containsExactly(new Conflict(3));
  }

  @Test
  void aRollCallNamesWhoIsMissingAndLeavesTheRoundOpen() {
    open(10);
    answer(1, 0, 2, 3, 4, 5, 6, 7, 8);
    feed(script.say(new RollCall(1, 1, Bytes.EMPTY)));
    assertThat(tallies()).containsExactly(new Missing(1, Bytes.fromHex("0202")));
    answer(1, 1, 9);
    feed(script.say(new RollCall(1, 2, Bytes.EMPTY)));
    assertThat(tallies()).containsExactly(Script.everyoneOnce(10), Script.everyoneOnce(10));
  }

  @Test
  void aClosedRoundNeverReopens() {
    feed(script.announce(partitions));
    script.seal(2).forEach(this::feed);
    Envelope first = script.ask(1);
    feed(first);
    answer(1, 0);
    feed(script.ask(2));
    feed(first);
    feed(script.ask(1));
    answer(1, 0, 1);
    assertThat(tallies()).isEmpty();
    assertThat(setAside)
        .containsExactly(Reason.BROKEN_CHAIN, Reason.ROUND_REUSED, Reason.LATE, Reason.LATE);
  }

  @Test
  void aNewCohortClosesTheRoundAndReplacesTheMembers() {
    open(5);
    answer(1, 0, 1, 2, 3);
    Envelope last = script.share(1, 4);
    script.seal(2).forEach(this::feed);
    feed(last);
    feed(script.ask(2));
    answer(2, 0, 1);
    assertThat(tallies()).containsExactly(Script.everyoneOnce(2));
    assertThat(setAside).containsExactly(Reason.LATE);
  }

  @Test
  void anEndedRunCannotBeReplayedEvenAfterItsStateIsGone() {
    Envelope announcement = script.announce(partitions);
    feed(announcement);
    script.seal(2).forEach(this::feed);
    feed(script.ask(1));
    feed(script.end());
    answer(1, 0, 1);
    feed(announcement);
    pass(Script.LIFETIME.plusMinutes(2));
    feed(announcement);
    assertThat(tallies()).isEmpty();
    assertThat(setAside).containsExactly(Reason.LATE, Reason.LATE, Reason.DUPLICATE, Reason.LATE);
  }

  @Test
  void servesOnlyItsOperatorsRunsThatNameItAndItsPartitions() {
    feed(new Script("a", Script.key(), script.aggregator).announce(partitions));
    feed(new Script("b", script.operator, Script.key()).announce(partitions));
    feed(new Script("c", script.operator, script.aggregator).announce(partitions + 1));
    assertThat(setAside).containsExactly(Reason.FOREIGN, Reason.FOREIGN, Reason.FOREIGN);
  }

  private Script openGroup(int group, int members, Duration lifetime) {
    Script run = new Script(script.runId, script.operator, script.aggregator);
    feed(run.openGroup(group, partitions, Script.START.plus(lifetime)));
    run.seal(members).forEach(this::feed);
    feed(run.ask(1));
    return run;
  }

  @Test
  void underProtocolTwoNoOneIsMissingBeforeTheDeadline() {
    Script run = openGroup(0, 4, Script.LIFETIME);
    feed(run.share(1, 0));
    pass(Script.DEADLINE.minusMillis(1));
    feed(run.say(new RollCall(1, 1, Bytes.EMPTY)));
    pass(Duration.ofMillis(1));
    feed(run.say(new RollCall(1, 2, Bytes.EMPTY)));

    assertThat(tallies()).containsExactly(new NotDue(1), new Missing(2, Bytes.fromHex("0e")));
  }

  @Test
  void groupsAndVersionsOfOneRunIdAreSummedApart() {
    open(2);
    List<Script> chains =
        List.of(script, openGroup(0, 3, Script.LIFETIME), openGroup(7, 4, Script.LIFETIME));
    for (int place = 0; place < 4; place++) {
      for (Script chain : chains.subList(Math.max(0, place - 1), 3)) {
        feed(chain.share(1, place));
      }
    }

    assertThat(sent())
        .extracting(
            sum -> sum.protocol().number(),
            sum -> sum.peek(Topic.SUMS).group(),
            sum -> sum.peek(Topic.SUMS).tally())
        .containsExactly(
            tuple(1, 0, Script.everyoneOnce(2)),
            tuple(2, 0, Script.everyoneOnce(3)),
            tuple(2, 7, Script.everyoneOnce(4)));
  }
}
