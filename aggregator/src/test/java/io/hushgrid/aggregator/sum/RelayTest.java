package io.hushgrid.aggregator.sum;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hushgrid.protocol.Envelope;
import io.hushgrid.schemas.Protocol;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What a dishonest operator could try in order to have honest members reported missing. */
class RelayTest {
  private final Script script = new Script();
  private final List<Notice> notices = new ArrayList<>();
  private Instant now = Script.START;

  private AggregatorSettings settings(int groupPartitions) {
    return new AggregatorSettings(
        script.aggregator, script.operator.publicKey(), 1, groupPartitions);
  }

  private Relay relay(int groupPartitions) {
    return new Relay(
        settings(groupPartitions),
        new MemoryStore(),
        () -> now,
        (partition, notice) -> notices.add(notice));
  }

  @Test
  void aChainThatMembersWouldNotReadIsNotServed() {
    Envelope opening = script.openGroup(0, 1, Script.START.plus(Script.LIFETIME));

    assertThatThrownBy(() -> relay(2).take(opening, 1))
        .hasMessageContaining("another group's partition");
    assertThatThrownBy(() -> relay(2).take(opening, 0))
        .hasMessageContaining("another number of partitions");
  }

  @Test
  void aRunOfProtocolOneCannotNameAGroupsState() {
    Script forged =
        new Script(new GroupId(Protocol.V2, "run", 0).key(), script.operator, script.aggregator);

    assertThatThrownBy(() -> relay(1).take(forged.announce(1), 0))
        .hasMessageContaining("no run has such an id");
  }

  @Test
  void theMembersOfAnExpiredRunDoNotStandInForThoseOfTheNext() {
    Relay relay = relay(1);
    List<Report> reports = new ArrayList<>();
    PartitionSum partition =
        new PartitionSum(
            0, settings(1), new MemoryStore(), () -> now, rejection -> {}, reports::add);
    relay.take(script.openGroup(0, 1, now.plusSeconds(1)), 0);
    script.seal(2).forEach(chunk -> relay.take(chunk, 0));
    now = now.plusSeconds(2);
    relay.expire();
    Script again = new Script(script.runId, script.operator, script.aggregator);
    relay.take(again.openGroup(0, 1, now.plus(Script.LIFETIME)), 0);
    again.seal(2).forEach(chunk -> relay.take(chunk, 0));
    relay.take(again.ask(1), 0);

    notices.forEach(partition::take);
    partition.take(again.share(1, 0));
    partition.take(again.share(1, 1));

    assertThat(reports)
        .extracting(Report::finding)
        .containsExactly(new Report.Subtotal(Script.everyoneOnce(2).entries()));
  }
}
