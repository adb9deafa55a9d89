package io.hushgrid.bench;

import io.hushgrid.local.run.RunFailure;
import io.hushgrid.protocol.kafka.ClientSettings;
import io.hushgrid.protocol.kafka.Topics;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;

/**
 * A run's rounds and bytes through Kafka with plain clients: no Avro, crypto, Streams, transactions
 * or solving.
 */
final class BareKafkaRound {
  private static final int PARTITIONS = 4;
  private static final int LARGEST_ASK = 1 << 19;
  private static final Duration SILENCE = Duration.ofMinutes(2);

  private final ClientSettings clients;
  private final String prefix = "floor-" + UUID.randomUUID() + ".";
  private final List<Traffic.Exchange> exchanges;
  private final int agents;

  /** Plays one exchange more than it is given, first, so that the clients have connected. */
  BareKafkaRound(ClientSettings clients, List<Traffic.Exchange> exchanges, int agents) {
    this.clients = clients;
    this.exchanges =
        Stream.concat(Stream.of(new Traffic.Exchange(1, 1)), exchanges.stream()).toList();
    this.agents = agents;
  }

  /** The milliseconds that each exchange took. */
  double[] play() throws InterruptedException, ExecutionException {
    try (Admin admin = Admin.create(clients.admin())) {
      Topics.create(
          admin,
          Stream.of("asks", "replies", "sums")
              .map(
                  name ->
                      new NewTopic(
                          prefix + name, name.equals("replies") ? PARTITIONS : 1, (short) 1))
              .toList());
    }
    ExecutorService threads = Executors.newFixedThreadPool(2);
    try (Party operator = new Party("sums", 1);
        Party fleet = new Party("asks", 1);
        Party aggregator = new Party("replies", PARTITIONS)) {
      Future<?> replying =
          threads.submit(
              () ->
                  exchanges.forEach(
                      exchange -> {
                        fleet.await(askRecords(exchange));
                        fleet.send("replies", agents, exchange.replyBytes(), PARTITIONS);
                      }));
      Future<?> summing =
          threads.submit(
              () ->
                  exchanges.forEach(
                      exchange -> {
                        aggregator.await(agents);
                        aggregator.send("sums", 1, exchange.replyBytes(), 1);
                      }));
      double[] millis = new double[exchanges.size()];
      for (int i = 0; i < millis.length; i++) {
        Traffic.Exchange exchange = exchanges.get(i);
        long began = System.nanoTime();
        operator.send("asks", askRecords(exchange), exchange.askBytes() / askRecords(exchange), 1);
        operator.await(1);
        millis[i] = (System.nanoTime() - began) / 1e6;
      }
      replying.get();
      summing.get();
      return Arrays.copyOfRange(millis, 1, millis.length);
    } finally {
      threads.shutdownNow();
    }
  }

  private static int askRecords(Traffic.Exchange exchange) {
    return 1 + exchange.askBytes() / LARGEST_ASK;
  }

  private final class Party implements AutoCloseable {
    private final KafkaProducer<byte[], byte[]> producer = new KafkaProducer<>(clients.producer());
    private final KafkaConsumer<byte[], byte[]> consumer = new KafkaConsumer<>(clients.consumer());

    Party(String reads, int partitions) {
      consumer.assign(
          IntStream.range(0, partitions)
              .mapToObj(partition -> new TopicPartition(prefix + reads, partition))
              .toList());
    }

    void send(String topic, int records, int bytes, int partitions) {
      byte[] value = new byte[bytes];
      IntStream.range(0, records)
          .mapToObj(
              i -> producer.send(new ProducerRecord<>(prefix + topic, i % partitions, null, value)))
          .forEach(Objects::requireNonNull);
      producer.flush();
    }

    void await(int records) {
      for (int left = records; left > 0; ) {
        int polled = consumer.poll(SILENCE).count();
        if (polled == 0) {
          throw new RunFailure("the floor's records did not arrive");
        }
        left -= polled;
      }
    }

    @Override
    public void close() {
      producer.close();
      consumer.close();
    }
  }
}
