package io.hushgrid.system.simulation;

import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.crypto.Hash;
import io.hushgrid.protocol.transcript.CausalOrder;
import io.hushgrid.protocol.transcript.Partitions;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Topic;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The committed records of every partition. */
final class Logs {
  static final int SHARE_PARTITIONS = 3;
  static final int GROUP_PARTITIONS = 2;

  /** One partition. */
  record Log(Topic<?> topic, int partition) {}

  private final Map<Log, List<Envelope>> records = new LinkedHashMap<>();

  static List<Log> of(Topic<?>... topics) {
    return Stream.of(topics)
        .flatMap(
            topic ->
                IntStream.range(
                        0,
                        topic.equals(Topic.SHARES)
                            ? SHARE_PARTITIONS
                            : topic.equals(Topic.GROUPS) ? GROUP_PARTITIONS : 1)
                    .mapToObj(partition -> new Log(topic, partition)))
        .toList();
  }

  List<Envelope> read(Log log) {
    return records.computeIfAbsent(log, unused -> new ArrayList<>());
  }

  void append(Envelope record, int partition) {
    read(new Log(record.topic(), partition)).add(record);
  }

  /** One run's records, as an auditor reads them from the topics. */
  List<Envelope> transcript(String runId, Bytes operator) {
    Map<Log, Iterator<Envelope>> cursors = new HashMap<>();
    Partitions partitions =
        (topic, partition) -> {
          Iterator<Envelope> cursor =
              cursors.computeIfAbsent(new Log(topic, partition), log -> read(log).iterator());
          return cursor.hasNext() ? Optional.of(cursor.next()) : Optional.empty();
        };
    CausalOrder order = new CausalOrder(partitions, runId, operator, rejection -> {});
    return Stream.generate(order::next).takeWhile(Optional::isPresent).map(Optional::get).toList();
  }

  /** A digest of every record and its place. */
  Bytes digest() {
    Hash hash = Hash.of("logs");
    records.forEach(
        (log, held) -> held.forEach(record -> hash.add(log.partition()).add(record.digest())));
    return hash.finish();
  }
}
