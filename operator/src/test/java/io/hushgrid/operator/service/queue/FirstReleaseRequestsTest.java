package io.hushgrid.operator.service.queue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hushgrid.operator.service.MemoryJournal;
import io.hushgrid.operator.service.PlainFleet;
import io.hushgrid.protocol.kafka.Topics;
import io.hushgrid.protocol.kafka.Wire;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Catalogue;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.util.HexFormat;
import java.util.List;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.Test;

/** The requests topic as release 0.1.0 left it. The README beside the file says what it holds. */
class FirstReleaseRequestsTest {
  private static final HexFormat HEX = HexFormat.of();

  private static MemoryJournal journal() throws IOException {
    MemoryJournal journal = new MemoryJournal();
    Wire wire = new Wire(new Topics(Topics.DEFAULT_PREFIX), Catalogue.IDS);
    for (String line :
        Files.readAllLines(Path.of("src/test/resources/release-0.1.0/requests.txt"))) {
      String[] words = line.split(" ", -1);
      Headers headers =
          new RecordHeaders()
              .add("hushgrid.signer", HEX.parseHex(words[0]))
              .add("hushgrid.signature", HEX.parseHex(words[1]));
      journal.append(wire.read(Topic.REQUESTS, HEX.parseHex(words[2]), headers));
    }
    return journal;
  }

  @Test
  void pastRunsAndTheirKeysAreKeptAndTheQueueGoesOn() throws IOException {
    MemoryJournal journal = journal();
    new PlainFleet(journal).allowAll();
    try (RunningQueue instance =
        new RunningQueue(journal, InstantSource.fixed(Instant.parse("2030-01-01T00:00:00Z")))) {
      List<RunQueue.Line> newestFirst = instance.runQueue.list(Long.MAX_VALUE, 10);
      assertThat(newestFirst)
          .extracting(line -> line.run().name())
          .containsExactly("", "", "Tonight");
      List<Outcome> outcomes =
          newestFirst.stream().map(line -> instance.outcome(line.run().id())).toList();

      assertThat(outcomes)
          .extracting(Outcome::status)
          .containsExactly(Status.OPTIMAL, Status.FAILED, Status.OPTIMAL);
      assertThat(outcomes.get(1).reason()).isEqualTo("the run was cancelled");
      assertThat(outcomes.get(2).plan().aggregateKw())
          .containsExactly(new double[] {0, 4, 2, 0}, within(1e-6));
      assertThat(instance.runQueue.repeated(Idempotency.of("key", Bytes.fromHex("01"))))
          .contains(newestFirst.get(2).run().id());
      assertThat(journal.rejected()).isEmpty();
    }
  }
}
