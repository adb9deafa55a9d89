package io.hushgrid.aggregator.sum;

import static org.assertj.core.api.Assertions.assertThat;

import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.crypto.Hash;
import io.hushgrid.protocol.crypto.RunKey;
import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.protocol.identity.Authority;
import io.hushgrid.protocol.identity.Credentials;
import io.hushgrid.protocol.identity.Trust;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Announcement;
import io.hushgrid.schemas.message.Certificate;
import io.hushgrid.schemas.message.EnrolmentClosed;
import io.hushgrid.schemas.message.EnrolmentEvent;
import io.hushgrid.schemas.message.EnrolmentRecord;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Neighbours;
import io.hushgrid.schemas.message.Refusal;
import io.hushgrid.schemas.message.RoundRecord;
import io.hushgrid.schemas.message.Terms;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Three blocks of two gateways, and what the witness signs of them. */
class EnrolmentWitnessTest {
  private static final Instant START = Instant.parse("2030-01-01T00:00:00Z");
  private static final Duration DEADLINE = Duration.ofSeconds(10);

  private final SecureRandom random = new SecureRandom();
  private final SigningKey operator = SigningKey.generate(random);
  private final SigningKey aggregator = SigningKey.generate(random);
  private final Authority authority = new Authority(SigningKey.generate(random));
  private final List<Credentials> members =
      authority.issue(6, 2, START.plus(Duration.ofDays(1)), random).stream()
          .sorted(Comparator.comparing(member -> member.certificate().block()))
          .toList();
  private final List<Certificate> blocks =
      members.stream().map(Credentials::certificate).distinct().toList();
  private final List<Reason> setAside = new ArrayList<>();
  private Trust trust = new Trust(authority.publicKey(), Set.of()).knowing(blocks);
  private Instant now = START;
  private Envelope run = announcement("run", 6, aggregator.publicKey());
  private EnrolmentWitness witness = start();

  private EnrolmentWitness start() {
    return new EnrolmentWitness(
        aggregator,
        operator.publicKey(),
        () -> trust,
        () -> now,
        why -> setAside.add(why.reason()));
  }

  private Envelope announcement(String runId, int expected, Bytes signer) {
    double[] zero = {0};
    Grid grid =
        new Grid(
            new Horizon(START, Duration.ofHours(1), 1, ZoneOffset.UTC),
            zero,
            zero,
            zero,
            null,
            List.of());
    Terms terms =
        new Terms(Method.CHAIN, 0, 0, 0, Neighbours.AUTO, null, DEADLINE, DEADLINE, Protocol.V3);
    Announcement said =
        new Announcement(
            START,
            START.plusSeconds(3600),
            grid,
            terms,
            authority.publicKey(),
            signer,
            1,
            expected,
            1,
            new int[0],
            new Announcement.Expected(expected, List.of(), List.of()));
    return Envelope.sign(
        Topic.ROUNDS,
        Protocol.V3,
        new RoundRecord(runId, Bytes.EMPTY, Bytes.EMPTY, Bytes.EMPTY, said),
        operator);
  }

  private Envelope record(String runId, Credentials member, EnrolmentEvent event) {
    return Envelope.sign(
        Topic.ENROLMENTS,
        Protocol.V3,
        new EnrolmentRecord(runId, run.digest(), member.certificate(), event, 0),
        member.key());
  }

  private void enrol(List<Credentials> some) {
    some.forEach(
        member ->
            witness.observe(
                record(
                    "run",
                    member,
                    member.sign(RunKey.generate(random).publicKey(), run.digest()))));
  }

  private List<EnrolmentClosed> act() {
    List<EnrolmentClosed> lists = new ArrayList<>();
    witness.act(
        (record, key, partition) ->
            lists.add((EnrolmentClosed) record.open(Topic.SUMS, aggregator.publicKey()).tally()));
    return lists;
  }

  /** Sees that nothing is signed until the deadline, and gives the list. */
  private EnrolmentClosed atTheDeadline() {
    assertThat(act()).isEmpty();
    now = now.plus(DEADLINE).minusMillis(1);
    assertThat(act()).isEmpty();
    now = now.plusMillis(1);
    return act().get(0);
  }

  private void assertLists(EnrolmentClosed list, int firstBlocks, int heard, boolean everyone) {
    assertThat(list)
        .isEqualTo(
            new EnrolmentClosed(
                blocks.stream().limit(firstBlocks).map(Certificate::block).toList(),
                heard,
                everyone,
                list.nonce()));
  }

  @Test
  void itClosesOnceAllHaveEnrolledOrRefusedInAnyOrderOfTheTopics() {
    enrol(members.subList(0, 3));
    witness.observe(run);
    enrol(members.subList(3, 5));
    assertThat(act()).isEmpty();
    witness.observe(record("run", members.get(5), new Refusal("too-many-runs", 0)));

    assertLists(act().get(0), 2, 6, true);
    witness.observe(run);
    now = now.plus(DEADLINE);
    assertThat(act()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {Integer.MIN_VALUE, 0, 2, 6})
  void noCountOfTheOperatorsMakesItCloseSooner(int expected) {
    run = announcement("run", expected, aggregator.publicKey());
    witness.observe(run);
    enrol(members.subList(0, 3));

    assertLists(atTheDeadline(), 1, 3, false);
  }

  @Test
  void withNoRosterItWaitsForTheDeadline() {
    trust = new Trust(authority.publicKey(), Set.of());
    witness.observe(run);
    enrol(members);

    assertLists(atTheDeadline(), 3, 6, false);
  }

  @Test
  void theDeadlineCountsFromWhenItReadsTheAnnouncement() {
    now = START.plusSeconds(600);
    witness.observe(run);

    assertLists(atTheDeadline(), 0, 0, false);
  }

  @Test
  void strangersRepeatsAndRevokedBlocksAreNotCounted() {
    trust = new Trust(authority.publicKey(), Set.of(blocks.get(2).block())).knowing(blocks);
    witness.observe(run);
    enrol(members.subList(0, 2));
    enrol(members.subList(0, 2));
    enrol(members.subList(4, 6));
    enrol(new Authority(operator).issue(2, 2, START.plusSeconds(60), random));

    assertLists(atTheDeadline(), 1, 2, false);
    assertThat(setAside).containsOnly(Reason.DUPLICATE, Reason.REVOKED, Reason.UNCERTIFIED);
  }

  @Test
  void itSignsNothingForAnotherAggregatorOrAnExpiredRun() {
    witness.observe(announcement("other", 6, operator.publicKey()));
    assertThat(act()).isEmpty();
    witness.observe(run);
    enrol(members);
    now = START.plusSeconds(3600);

    assertThat(act()).isEmpty();
  }

  @Test
  void aRestartSignsTheSameListAndOnlyItsKeyCanForeseeThat() {
    List<EnrolmentClosed> lists = new ArrayList<>();
    for (int expected : new int[] {6, 6, 5}) {
      witness = start();
      run = announcement("run", expected, aggregator.publicKey());
      witness.observe(run);
      enrol(members);
      lists.addAll(act());
    }

    assertThat(lists.get(1)).isEqualTo(lists.get(0));
    assertThat(lists.get(2).nonce()).isNotEqualTo(lists.get(0).nonce());
    assertThat(
            SigningKey.verifies(
                aggregator.publicKey(),
                Hash.of("hushgrid/enrolment-closed/v3").add(run.digest()).finish(),
                lists.get(2).nonce()))
        .isTrue();
  }

  @Test
  void whatItKeepsOfRunsThatItDoesNotKnowIsBoundedInBytes() {
    enrol(members.subList(4, 6));
    Envelope junk = record("other", members.get(0), new Refusal("x".repeat(60_000), 0));
    IntStream.range(0, 600).forEach(n -> witness.observe(junk));
    enrol(members.subList(0, 4));
    witness.observe(run);

    assertLists(atTheDeadline(), 2, 4, false);
  }
}
