package io.hushgrid.protocol.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.crypto.Hash;
import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Announcement;
import io.hushgrid.schemas.message.Certificate;
import io.hushgrid.schemas.message.CohortChunk;
import io.hushgrid.schemas.message.EnrolledBlock;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.GroupClosed;
import io.hushgrid.schemas.message.GroupOpened;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Neighbours;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.RoundEvent;
import io.hushgrid.schemas.message.RoundRecord;
import io.hushgrid.schemas.message.SignedRunKey;
import io.hushgrid.schemas.message.Terms;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

class RunStateTest {
  private static final SigningKey OPERATOR = SigningKey.fromSecret(new byte[32]);
  private static final Outcome END = Outcome.failed(Instant.EPOCH, "over");

  private static RunState announce(Protocol protocol) {
    Grid grid =
        new Grid(
            new Horizon(Instant.EPOCH, Duration.ofHours(1), 1, ZoneOffset.UTC),
            new double[1],
            new double[1],
            new double[1],
            null,
            List.of());
    Terms terms =
        new Terms(
            Method.CHAIN,
            1e-6,
            0.01,
            0.1,
            Neighbours.AUTO,
            null,
            Duration.ofSeconds(30),
            Duration.ofSeconds(30),
            protocol);
    RoundRecord record =
        new RoundRecord(
            "run",
            Bytes.EMPTY,
            Bytes.EMPTY,
            Bytes.EMPTY,
            new Announcement(
                Instant.EPOCH,
                Instant.EPOCH,
                grid,
                terms,
                Bytes.EMPTY,
                Bytes.EMPTY,
                1,
                0,
                protocol.hasGroups() ? 1 : 0));
    return RunState.announcedBy(record, Envelope.sign(Topic.ROUNDS, record, OPERATOR));
  }

  private static Envelope next(RunState run, RoundEvent event) {
    return Envelope.sign(
        run.chainTopic(),
        run.protocol(),
        new RoundRecord("run", run.group(0).head(), Bytes.EMPTY, Bytes.EMPTY, event),
        OPERATOR);
  }

  private static RunState with(RunState run, RoundEvent... events) {
    for (RoundEvent event : events) {
      append(run, next(run, event));
    }
    return run;
  }

  private static void append(RunState run, Envelope record) {
    run.append(record.peekRoundRecord(), record);
  }

  private static CohortChunk chunk(int index) {
    List<Bytes> members =
        List.of(Hash.of("one").add(index).finish(), Hash.of("other").add(index).finish());
    return new CohortChunk(
        index,
        3,
        List.of(
            new EnrolledBlock(
                new Certificate("block-" + index, members, Instant.EPOCH, Bytes.EMPTY),
                Collections.nCopies(2, new SignedRunKey(Bytes.EMPTY, Bytes.EMPTY)))));
  }

  private static String breach(RunState run) {
    return run.group(0).breach().orElseThrow().why().getMessage();
  }

  @Test
  void aCohortComesBackFromItsChunksOnlyInOrder() {
    assertThat(with(announce(Protocol.V1), chunk(0), chunk(1)).group(0).cohort()).isEmpty();
    assertThat(
            with(announce(Protocol.V1), chunk(0), chunk(1), chunk(2))
                .group(0)
                .cohort()
                .orElseThrow()
                .size())
        .isEqualTo(6);
    assertThat(breach(with(announce(Protocol.V1), chunk(0), chunk(2)))).startsWith("out-of-order");
  }

  @Test
  void aGroupBeginsWithAnOpeningThatAgreesWithTheAnnouncement() {
    assertThat(breach(with(announce(Protocol.V2), chunk(0)))).contains("begins with its opening");
    assertThat(
            breach(
                with(
                    announce(Protocol.V2),
                    new GroupOpened(Instant.EPOCH, 1, Bytes.EMPTY, 1, 1, Duration.ofMillis(1)))))
        .contains("differs from the announcement");
  }

  @Test
  void anOutcomeThatOvertakesItsGroupWaitsForIt() {
    RunState operator = announce(Protocol.V2);
    Envelope opening = next(operator, GroupOpened.of(operator.announcement()));
    append(operator, opening);
    Envelope closing = next(operator, new GroupClosed());
    append(operator, closing);
    RunState reader = announce(Protocol.V2);

    append(
        reader,
        Envelope.sign(
            Topic.ROUNDS,
            Protocol.V2,
            new RoundRecord(
                "run", operator.digest(), Bytes.EMPTY, Bytes.EMPTY, END, 0, operator.heads()),
            OPERATOR));
    append(reader, opening);
    assertThat(reader.hasEnded(0)).isFalse();
    append(reader, closing);
    assertThat(reader.hasEnded(0) && reader.outcomeCovers(0)).isTrue();
  }

  @Test
  void aRecordOfAnotherVersionIsSetAsideAndAnUnknownVersionIsNamed() {
    RunState run = announce(Protocol.V2);

    assertThatThrownBy(
            () ->
                append(
                    run,
                    Envelope.sign(
                        Topic.ROUNDS,
                        Protocol.V1,
                        new RoundRecord("run", run.digest(), Bytes.EMPTY, Bytes.EMPTY, END),
                        OPERATOR)))
        .hasMessageContaining("of protocol 1, and its run of 2");
    assertThatThrownBy(() -> announce(new Protocol(4))).hasMessageStartingWith("unknown-schema");
  }
}
