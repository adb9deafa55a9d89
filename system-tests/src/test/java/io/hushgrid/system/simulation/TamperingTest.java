package io.hushgrid.system.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.hushgrid.auditor.AuditReport;
import io.hushgrid.auditor.Pins;
import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Outcome;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Records that were changed, dropped, forged or moved after the run. */
class TamperingTest {
  private static final Simulation RUN = play(1, Method.CHAIN, 6);
  private static final List<Envelope> RECORDS = RUN.transcript(Simulation.FIRST_RUN);

  private static Simulation play(long seed, Method method, double importLimitKw) {
    return new Simulation(seed, Scenario.calm(method, importLimitKw)).play();
  }

  private static AuditReport.Failure failure(List<Envelope> records) {
    AuditReport report = Transcripts.audit(records, Pins.NONE);
    assertThat(report.holds()).isFalse();
    return report.failure();
  }

  private static List<Envelope> replacing(int index, Envelope... others) {
    List<Envelope> records = new ArrayList<>(RECORDS);
    records.remove(index);
    records.addAll(index, List.of(others));
    return records;
  }

  private static Outcome outcomeOf(Simulation run) {
    return run.invariants.seenRun(Simulation.FIRST_RUN).outcome;
  }

  @Test
  void everyRecordMayComeTwiceAtOnceOrLate() {
    List<Envelope> doubled = RECORDS.stream().flatMap(record -> Stream.of(record, record)).toList();
    AuditReport report =
        Transcripts.audit(Stream.concat(doubled.stream(), RECORDS.stream()).toList(), RUN.pins());
    assertThat(report.failure()).isNull();
    assertThat(report.counts()).containsEntry("shares", 6L * outcomeOf(RUN).effort().rounds());
  }

  @Test
  void aFlippedByteIsNamedInWhicheverRecord() {
    for (int i = 0; i < RECORDS.size(); i++) {
      Envelope record = RECORDS.get(i);
      byte[] body = record.body().toArray();
      body[body.length / 2] ^= 1;
      AuditReport.Failure failure =
          failure(
              replacing(
                  i,
                  new Envelope(
                      record.topic(),
                      record.schema(),
                      Bytes.adopt(body),
                      record.signer(),
                      record.signature())));
      assertThat(failure.describe())
          .startsWith("record " + (i + 1) + " (" + record.topic())
          .contains("signature");
    }
  }

  @Test
  void noRecordCanBeDroppedAndNoTailCutOff() {
    for (int i = 0; i < RECORDS.size(); i++) {
      assertThat(failure(replacing(i)).why()).as("without record " + i).isNotEmpty();
      assertThat(failure(RECORDS.subList(0, i)).why()).startsWith("the records stop after " + i);
    }
  }

  @Test
  void aRecordForgedUnderAnotherKeyIsNamedEvenBesideTheTrueOne() {
    SigningKey forger = SigningKey.generate(new SeededRandom(1));
    for (int i = 0; i < RECORDS.size(); i++) {
      Envelope record = RECORDS.get(i);
      Envelope forged =
          new Envelope(
              record.topic(),
              record.schema(),
              record.body(),
              forger.publicKey(),
              forger.sign(record.digest()));
      assertThat(failure(replacing(i, record, forged)).position()).isEqualTo(i + 2);
    }
  }

  @Test
  void aRecordOfAnotherRunByTheSamePartiesIsNamed() {
    Scenario calm = RUN.scenario;
    Simulation twice =
        new Simulation(
                1,
                new Scenario(
                    calm.grid(), calm.fleet(), calm.terms(), calm.policy(), 0, calm.lie(), true))
            .play();
    assertThat(twice.pins()).isEqualTo(RUN.pins());
    for (Envelope moved : twice.transcript(Simulation.SECOND_RUN)) {
      assertThat(failure(replacing(1, RECORDS.get(1), moved)).describe())
          .startsWith("record 3 ")
          .contains("another run");
    }
  }

  @Test
  void keysOtherThanThePinnedAreRefused() {
    Bytes other = RUN.aggregator.publicKey();
    assertThat(
            Transcripts.audit(RECORDS, new Pins(other, null, null, Pins.LEAST_DEADLINE))
                .failure()
                .why())
        .contains("authority", "not the pinned");
    assertThat(
            Transcripts.audit(RECORDS, new Pins(null, other, null, Pins.LEAST_DEADLINE))
                .failure()
                .why())
        .contains("operator", "not the pinned");
  }
}
