package io.hushgrid.system.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.hushgrid.auditor.AuditReport;
import io.hushgrid.auditor.Pins;
import io.hushgrid.operator.run.ExpectedFleet;
import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.crypto.Hash;
import io.hushgrid.protocol.identity.Credentials;
import io.hushgrid.protocol.identity.Trust;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Certificate;
import io.hushgrid.schemas.message.EnrolmentClosed;
import io.hushgrid.schemas.message.EnrolmentRecord;
import io.hushgrid.schemas.message.GroupOpened;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Refusal;
import io.hushgrid.schemas.message.RoundRecord;
import io.hushgrid.schemas.message.Sum;
import io.hushgrid.schemas.message.Tally;
import io.hushgrid.schemas.message.Terms;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** An operator cannot choose its first cohort, and a member cannot make it look as if it had. */
class FirstCohortTest {
  private static final Scenario CALM = Scenario.calm(Method.CHAIN, 6);
  private static final Logs.Log ENROLMENTS = new Logs.Log(Topic.ENROLMENTS, 0);

  private final Simulation world = new Simulation(1, CALM);
  private final Invariants.RunRecord run = world.invariants.seenRun(Simulation.FIRST_RUN);
  private final List<Certificate> blocks = world.members.blocks();

  private SimulatedProcess announce(Terms terms) {
    SimulatedProcess operator = world.announce(Simulation.FIRST_RUN, CALM.grid(), terms);
    operator.step();
    return operator;
  }

  private List<Envelope> finish() {
    world.until(() -> run.outcome != null);
    return world.transcript(Simulation.FIRST_RUN);
  }

  private AuditReport.Failure failure(List<Envelope> records) {
    return Transcripts.audit(records, world.pins()).failure();
  }

  private static boolean isList(Envelope record) {
    return record.peek(record.topic()) instanceof Sum sum && sum.tally() instanceof EnrolmentClosed;
  }

  /** The real operator, told that all blocks but the first are revoked. */
  private List<Envelope> sealOneBlock(List<Certificate> expected) {
    Set<String> others =
        blocks.stream().skip(1).map(Certificate::block).collect(Collectors.toSet());
    world.announce(
        Simulation.FIRST_RUN,
        CALM.grid(),
        CALM.terms(),
        new Trust(world.trust.authority(), others),
        ExpectedFleet.of(expected));
    return finish();
  }

  @Test
  void aFirstCohortOfOneChosenBlockFailsUnlessTheOthersAreRevoked() {
    List<Envelope> records = sealOneBlock(blocks);
    Pins pins = world.pins();
    Pins knowing =
        new Pins(
            pins.authority(),
            pins.operator(),
            pins.aggregator(),
            pins.leastDeadline(),
            block -> !block.equals(blocks.get(0).block()));

    assertThat(run.outcome.turnout().agents()).isEqualTo(2);
    assertThat(failure(records).why()).contains("enrolled in time and is in no first cohort");
    assertThat(Transcripts.audit(records, knowing).failure()).isNull();
  }

  @Test
  void announcingTooFewMembersDoesNotCloseEnrolmentSooner() {
    world.nodes.subList(1, world.hosts.size()).forEach(host -> host.cutOff(Duration.ofSeconds(3)));
    List<Envelope> records = sealOneBlock(blocks.subList(0, 1));

    assertThat(run.announcement.expected().members()).isEqualTo(2);
    assertThat(failure(records).why()).contains("enrolled in time and is in no first cohort");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aShortDeadlineFailsOnlyIfItShutSomeoneOut(boolean someoneIsSlow) {
    if (someoneIsSlow) {
      world.nodes.get(0).cutOff(Duration.ofSeconds(5));
    }
    announce(Transcripts.with(CALM.terms(), "enrolmentDeadline", Duration.ofSeconds(2)));
    AuditReport.Failure failure = failure(finish());

    if (someoneIsSlow) {
      assertThat(failure.why()).contains("enrolment closed without some members after 2 s");
    } else {
      assertThat(failure).isNull();
    }
  }

  /** An honest run's records up to its list, then this list, and an opening that names a sum. */
  private String verdictOnOpening(List<Envelope> honest, Envelope list, Bytes named) {
    List<Envelope> records =
        new ArrayList<>(honest.stream().takeWhile(record -> !isList(record)).toList());
    RoundRecord opening =
        new RoundRecord(
            Simulation.FIRST_RUN,
            run.run.digest(),
            Bytes.EMPTY,
            named,
            GroupOpened.of(run.announcement),
            0,
            List.of(),
            1);
    records.add(list);
    records.add(Envelope.sign(Topic.GROUPS, Protocol.V3, opening, world.operator));
    return failure(records).why();
  }

  @Test
  void aGroupIsOpenedOnlyOnThisRunsListFromItsAggregator() {
    announce(CALM.terms());
    List<Envelope> honest = finish();
    Envelope list = honest.stream().filter(FirstCohortTest::isList).findFirst().orElseThrow();
    Sum said = list.peek(Topic.SUMS);
    Function<Sum, Envelope> signed =
        sum -> Envelope.sign(Topic.SUMS, Protocol.V3, sum, world.aggregator);
    Envelope foreseen =
        signed.apply(
            Transcripts.with(
                said,
                "tally",
                Transcripts.with((EnrolmentClosed) said.tally(), "nonce", Bytes.EMPTY)));
    Envelope ofEarlierAnnouncement =
        signed.apply(Transcripts.with(said, "query", Hash.of("earlier").finish()));
    Envelope ofOtherRun = signed.apply(Transcripts.with(said, "runId", "other"));
    Envelope own = Envelope.sign(Topic.SUMS, Protocol.V3, said, world.operator);

    assertThat(verdictOnOpening(honest, list, list.digest())).contains("without the run's outcome");
    assertThat(verdictOnOpening(honest, list, Bytes.EMPTY))
        .contains("opened before the aggregator had closed enrolment");
    assertThat(verdictOnOpening(honest, list, foreseen.digest()))
        .contains("no round has been asked");
    assertThat(verdictOnOpening(honest, ofEarlierAnnouncement, ofEarlierAnnouncement.digest()))
        .contains("no round has been asked");
    assertThat(verdictOnOpening(honest, ofOtherRun, ofOtherRun.digest())).contains("another run");
    assertThat(verdictOnOpening(honest, own, own.digest())).contains("may write it");
  }

  @Test
  void anHonestOperatorPassesOverAListThatIsReplayedFromAnotherRun() {
    announce(CALM.terms());
    Tally empty = new EnrolmentClosed(List.of(), 0, true, Bytes.EMPTY);
    for (String runId : List.of(Simulation.FIRST_RUN, "other")) {
      world.logs.append(
          Envelope.sign(
              Topic.SUMS,
              Protocol.V3,
              new Sum(runId, 0, Hash.of("earlier").finish(), empty, 0),
              world.aggregator),
          0);
    }

    assertThat(failure(finish())).isNull();
    assertThat(run.outcome.turnout().agents()).isEqualTo(6);
  }

  private Envelope refusal(Credentials member, Certificate block, Reason reason, int round) {
    EnrolmentRecord record =
        new EnrolmentRecord(
            Simulation.FIRST_RUN,
            run.run.digest(),
            block,
            new Refusal(reason.label(), round),
            block.group());
    return Envelope.sign(Topic.ENROLMENTS, Protocol.V3, record, member.key());
  }

  /** Runs everyone but the operator until the list is out. */
  private void closeEnrolmentWithout(SimulatedProcess operator) {
    operator.cutOff(Duration.ofHours(1));
    world.until(() -> !world.logs.read(new Logs.Log(Topic.SUMS, 0)).isEmpty());
    operator.cutOff(Duration.ZERO);
  }

  @ParameterizedTest
  @CsvSource({
    "TOO_MANY_RUNS, 0, 4",
    "TOO_MANY_RUNS, -1, 4",
    "COHORT_TOO_SMALL, 0, 6",
    "TOO_MANY_RUNS, 7, 6"
  })
  void aMemberThatRefusesOnceItIsListedFailsNoAudit(Reason reason, int round, int planned) {
    closeEnrolmentWithout(announce(CALM.terms()));
    Credentials member = world.credentials.get(0);
    world.commit(refusal(member, member.certificate(), reason, round), 0);
    world.nodes.get(world.nodes.size() - 1).kill(Duration.ZERO);

    assertThat(failure(finish())).isNull();
    assertThat(run.outcome.turnout().agents()).isEqualTo(planned);
  }

  /** A transcript keeps only each member's earliest refusal, and an audit knows no revocations. */
  @Test
  void aMemberThatAlsoRefusesUnderAnotherCertificateFailsNoAudit() {
    SimulatedProcess operator = announce(CALM.terms());
    closeEnrolmentWithout(operator);
    Credentials member = world.credentials.get(0);
    List<Bytes> mates = List.of(member.key().publicKey(), world.revoked.get(0).key().publicKey());
    Certificate other =
        world.authority.deal(mates, 2, member.certificate().expiresAt(), world.secrets).get(0);
    world.commit(refusal(member, other, Reason.TOO_MANY_RUNS, -1), 0);
    world.commit(refusal(member, member.certificate(), Reason.TOO_MANY_RUNS, 0), 0);
    operator.kill(Duration.ZERO);

    assertThat(failure(finish())).isNull();
    assertThat(run.outcome.turnout().agents()).isEqualTo(4);
  }

  @Test
  void aMemberThatIsHeardLongBeforeItsRunKeyIsWaitedFor() {
    SimulatedProcess operator = announce(CALM.terms());
    closeEnrolmentWithout(operator);
    List<Envelope> log = world.logs.read(ENROLMENTS);
    Envelope last = log.remove(log.size() - 1);
    Credentials member =
        world.credentials.stream()
            .filter(one -> one.key().publicKey().equals(last.signer()))
            .findFirst()
            .orElseThrow();
    log.add(refusal(member, member.certificate(), Reason.TOO_MANY_RUNS, 99));
    Instant late = world.instant().plus(CALM.terms().enrolmentDeadline().multipliedBy(2));
    world.until(() -> world.instant().isAfter(late));
    log.add(last);

    assertThat(failure(finish())).isNull();
    assertThat(run.outcome.turnout().agents()).isEqualTo(6);
  }

  @Test
  void anOperatorThatCannotReadTheListedEnrolmentsSealsNoOne() {
    announce(CALM.terms()).stall(ENROLMENTS, Duration.ofHours(1));

    assertThat(failure(finish())).isNull();
    assertThat(run.outcome.reason()).contains("could not read all the enrolments");
    assertThat(run.seals).isZero();
  }

  @Test
  void withNoListTheRunFailsByName() {
    world.nodes.get(world.hosts.size() + 1).kill(Duration.ofHours(1));
    announce(CALM.terms());

    assertThat(failure(finish())).isNull();
    assertThat(run.outcome.reason()).contains("the aggregator did not close enrolment");
  }
}
