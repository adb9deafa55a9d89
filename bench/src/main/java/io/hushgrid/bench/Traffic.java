package io.hushgrid.bench;

import io.hushgrid.protocol.Envelope;
import io.hushgrid.schemas.Topic;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/** Watches a run's records go by: how large each round's are, and how long each round takes. */
final class Traffic implements Consumer<Envelope> {
  /**
   * The bytes of one record from the operator, and of each agent's reply. Enrolment counts as one.
   */
  record Exchange(int askBytes, int replyBytes) {}

  /** The wire format's five bytes, the signer, the signature, the key and the headers' names. */
  private static final int OVERHEAD_BYTES = 5 + 32 + 64 + 16 + 33;

  private static final int SAMPLE_SHARES = 200;

  private final List<Exchange> exchanges = new ArrayList<>();
  private final Map<Integer, Double> roundMillis = new HashMap<>();
  private final List<Envelope> sample = new ArrayList<>();
  private final SplittableRandom random = new SplittableRandom(1);
  private int askBytes;
  private long askedAt;

  private long replies;

  @Override
  public synchronized void accept(Envelope record) {
    int bytes = record.body().length() + OVERHEAD_BYTES;
    if (record.isRoundRecord()) {
      askedAt = askBytes == 0 ? System.nanoTime() : askedAt;

      askBytes += bytes;
    } else if (record.topic().equals(Topic.SUMS) && record.peek(Topic.SUMS).round() > 0) {
      // A round lasts until its last group's sum.
      roundMillis.put(record.peek(Topic.SUMS).round(), (System.nanoTime() - askedAt) / 1e6);
    } else if (record.topic().equals(Topic.SHARES) || record.topic().equals(Topic.ENROLMENTS)) {
      if (askBytes > 0) {
        exchanges.add(new Exchange(askBytes, bytes));
        askBytes = 0;
      }
      long place = replies < SAMPLE_SHARES ? replies : random.nextLong(replies + 1);
      if (replies++ < SAMPLE_SHARES) {
        sample.add(record);
      } else if (place < SAMPLE_SHARES) {
        sample.set((int) place, record);
      }
    }
  }

  synchronized List<Exchange> exchanges() {
    return List.copyOf(exchanges);
  }

  synchronized double medianRoundMillis() {
    return Spread.of(roundMillis.values().stream().mapToDouble(Double::doubleValue)).median();
  }

  synchronized long replies() {
    return replies;
  }

  /** What it takes to check an agent's record, timed again on a random sample of them. */
  synchronized double secondsPerCheck() {
    long began = System.nanoTime();
    for (Envelope record : sample) {
      new Envelope(
              record.topic(), record.schema(), record.body(), record.signer(), record.signature())
          .open(record.topic());
    }
    return (System.nanoTime() - began) / 1e9 / sample.size();
  }
}
