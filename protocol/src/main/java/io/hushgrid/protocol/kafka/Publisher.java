package io.hushgrid.protocol.kafka;

import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Outbox;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;

/** An outbox that writes to Kafka, either at once or one transaction for each step of a role. */
public final class Publisher implements Outbox, AutoCloseable {
  private static final Duration CLOSE_WITHIN = Duration.ofSeconds(5);

  private final Producer<byte[], byte[]> producer;
  private final Wire wire;
  private final boolean transactional;
  private final List<ProducerRecord<byte[], byte[]>> step = new ArrayList<>();
  private final Queue<Future<?>> inFlight = new ConcurrentLinkedQueue<>();

  Publisher(Producer<byte[], byte[]> producer, Wire wire, boolean transactional) {
    this.producer = producer;
    this.wire = wire;
    this.transactional = transactional;
  }

  /** Sends each record as it comes, and blocks while Kafka is behind. */
  public static Publisher streaming(ClientSettings settings, Wire wire) {
    return new Publisher(new KafkaProducer<>(settings.producer()), wire, false);
  }

  /**
   * Sends each step as one transaction. On return, any earlier holder of the id is fenced off and
   * its last transaction is settled, so the topics can be read for recovery.
   */
  public static Publisher transactional(
      ClientSettings settings, Wire wire, String transactionalId) {
    Map<String, Object> properties = settings.producer();
    properties.put(ProducerConfig.TRANSACTIONAL_ID_CONFIG, transactionalId);
    // Longer than a commit waits: a timed-out transaction would look like a rival instance.
    properties.putIfAbsent(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG, 300_000);
    Producer<byte[], byte[]> producer = new KafkaProducer<>(properties);
    try {
      producer.initTransactions();
    } catch (RuntimeException e) {
      producer.close(Duration.ZERO);
      throw e;
    }
    return new Publisher(producer, wire, true);
  }

  @Override
  public void send(Envelope record, String runId, int partition) {
    ProducerRecord<byte[], byte[]> written = wire.write(record, runId, partition);
    if (transactional) {
      // Held until the step ends, so that a long solve cannot time a transaction out.
      synchronized (step) {
        step.add(written);
      }
    } else {
      produce(written);
    }
  }

  /**
   * Ends a step, once Kafka has taken its records. A step that sent nothing costs no transaction.
   *
   * @throws KafkaException if a record was lost. The role is then ahead of its topics: close this,
   *     and recover a new role from them.
   */
  public void endStep() {
    synchronized (step) {
      if (!step.isEmpty()) {
        producer.beginTransaction();
        step.forEach(this::produce);
        step.clear();
        // A commit should flush by itself. But Kafka 4.1's sender thread looks for unsent records
        // before it takes the next request, so a commit made in between overtakes them.
        producer.flush();
        producer.commitTransaction();
      }
    }
    if (!inFlight.isEmpty()) {
      producer.flush();
    }
    try {
      while (!inFlight.isEmpty()) {
        inFlight.remove().get();
      }
    } catch (ExecutionException e) {
      throw new KafkaException("Kafka did not take a record", e.getCause());
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
  }

  private void produce(ProducerRecord<byte[], byte[]> record) {
    inFlight.add(producer.send(record));
  }

  @Override
  public void close() {
    producer.close(CLOSE_WITHIN);
  }
}
