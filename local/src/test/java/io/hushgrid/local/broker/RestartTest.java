package io.hushgrid.local.broker;

import static org.assertj.core.api.Assertions.assertThat;

import io.hushgrid.aggregator.streams.Guarantee;
import io.hushgrid.aggregator.streams.SumTopology;
import io.hushgrid.aggregator.sum.AggregatorSettings;
import io.hushgrid.local.run.LocalRun;
import io.hushgrid.problems.Instance;
import io.hushgrid.problems.Microgrid;
import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Outbox;
import io.hushgrid.protocol.Role;
import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.protocol.kafka.ClientSettings;
import io.hushgrid.protocol.kafka.Publisher;
import io.hushgrid.protocol.kafka.RoleLoop;
import io.hushgrid.protocol.kafka.Topics;
import io.hushgrid.protocol.kafka.Wire;
import io.hushgrid.protocol.query.Entries;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Catalogue;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Announcement;
import io.hushgrid.schemas.message.Certificate;
import io.hushgrid.schemas.message.CohortChunk;
import io.hushgrid.schemas.message.EnrolledBlock;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Missing;
import io.hushgrid.schemas.message.Query;
import io.hushgrid.schemas.message.RollCall;
import io.hushgrid.schemas.message.RoundEvent;
import io.hushgrid.schemas.message.RoundRecord;
import io.hushgrid.schemas.message.Share;
import io.hushgrid.schemas.message.SubsetTotal;
import io.hushgrid.schemas.message.Tally;
import io.hushgrid.schemas.message.Total;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(300)
class RestartTest {
  private static final int PARTITIONS = 3;
  private static final int MEMBERS = 7;

  private final SecureRandom random = new SecureRandom();
  private final SigningKey operator = SigningKey.generate(random);
  private final AggregatorSettings aggregator =
      new AggregatorSettings(SigningKey.generate(random), operator.publicKey(), PARTITIONS, 1);
  private final List<SigningKey> members =
      Stream.generate(() -> SigningKey.generate(random)).limit(MEMBERS).toList();
  private final Wire wire = new Wire(new Topics("test."), Catalogue.IDS);
  private Bytes previous = Bytes.EMPTY;

  @TempDir Path folder;

  @Test
  void aRoundSurvivesARestartOfTheBrokerAndTheAggregator() throws Exception {
    Bytes[] query = new Bytes[1];
    List<Tally> before =
        session(
            1,
            publisher -> {
              Instant now = Instant.now();
              say(
                  publisher,
                  new Announcement(
                      now,
                      now.plusSeconds(3600),
                      Microgrid.generate(MEMBERS, 1, Instance.DEFAULT_DAY).grid(),
                      LocalRun.defaultTerms(Method.APM).withProtocol(Protocol.V1),
                      Bytes.EMPTY,
                      aggregator.key().publicKey(),
                      PARTITIONS,
                      MEMBERS));
              Certificate block =
                  new Certificate(
                      "block",
                      members.stream().map(SigningKey::publicKey).toList(),
                      now,
                      Bytes.EMPTY);
              say(publisher, new CohortChunk(0, 1, List.of(new EnrolledBlock(block, List.of()))));
              say(publisher, new Query(1, previous, new SubsetTotal(new int[] {0})));
              query[0] = previous;
              IntStream.range(0, MEMBERS)
                  .filter(place -> place != 3)
                  .forEach(place -> answer(publisher, query[0], place, 1L << (4 * place)));
              say(publisher, new RollCall(1, 1, Bytes.EMPTY));
            });
    assertThat(before.get(0)).isInstanceOf(Missing.class);

    List<Tally> after =
        session(
            2,
            publisher ->
                IntStream.of(0, 4, 3)
                    .forEach(place -> answer(publisher, query[0], place, 1L << (4 * place))));

    assertThat(after.get(1)).isEqualTo(new Total(Entries.pack(new long[] {0x1111111})));
  }

  /** Starts both, sends some records, and stops both once the sums topic holds this many. */
  private List<Tally> session(int sums, Consumer<Publisher> records) throws Exception {
    List<Tally> tallies = new ArrayList<>();
    Role reader =
        new Role() {
          @Override
          public void observe(Envelope record) {
            tallies.add(record.open(Topic.SUMS, aggregator.key().publicKey()).tally());
          }

          @Override
          public void act(Outbox outbox) {}
        };
    try (EmbeddedBroker broker = EmbeddedBroker.keeping(folder.resolve("broker"), 0, Map.of())) {
      ClientSettings clients =
          new ClientSettings(
              Map.of(
                  "bootstrap.servers",
                  broker.bootstrapServers(),
                  "group.instance.id",
                  "only",
                  "state.dir",
                  folder.resolve("state-" + sums).toString()));
      try (Admin admin = Admin.create(clients.admin())) {
        Topics.create(admin, wire.topics().layout(PARTITIONS, 1));
        Topics.create(admin, SumTopology.innerTopics(wire.topics(), PARTITIONS));
      }
      Guarantee guarantee = Guarantee.EXACTLY_ONCE;
      try (KafkaStreams streams =
              new KafkaStreams(
                  new SumTopology(aggregator, wire, guarantee, rejection -> {}).build(),
                  new StreamsConfig(guarantee.settings(wire.topics(), clients)));
          Publisher publisher = Publisher.transactional(clients, wire, "test");
          RoleLoop loop = new RoleLoop(clients, wire, reader, rejection -> {})) {
        streams.start();
        records.accept(publisher);
        publisher.endStep();
        loop.follow(List.of(Topic.SUMS), publisher, () -> tallies.size() >= sums);
      }
    }
    return tallies;
  }

  private void say(Outbox outbox, RoundEvent event) {
    Envelope record =
        Envelope.sign(
            Topic.ROUNDS,
            new RoundRecord("run", previous, Bytes.EMPTY, Bytes.EMPTY, event),
            operator);
    previous = record.digest();
    outbox.send(record, "run", 0);
  }

  private void answer(Outbox outbox, Bytes query, int place, long value) {
    outbox.send(
        Envelope.sign(
            Topic.SHARES,
            new Share("run", 1, query, place, Entries.pack(new long[] {value}), 0),
            members.get(place)),
        "run",
        place % PARTITIONS);
  }
}
