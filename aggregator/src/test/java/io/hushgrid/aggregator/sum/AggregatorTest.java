package io.hushgrid.aggregator.sum;

import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Rejection;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

class AggregatorTest extends SumContract {
  private Instant now = Script.START;
  private final Aggregator aggregator = new Aggregator(settings, () -> now, rejections);
  private final List<Envelope> sums = new ArrayList<>();

  AggregatorTest() {
    super(3);
  }

  @Override
  protected void feed(Envelope record) {
    try {
      aggregator.observe(record);
    } catch (Rejection rejection) {
      rejections.count(rejection);
    }
  }

  @Override
  protected List<Envelope> sent() {
    pass(Duration.ZERO);
    List<Envelope> sent = List.copyOf(sums);
    sums.clear();
    return sent;
  }

  @Override
  protected void pass(Duration time) {
    now = now.plus(time);
    aggregator.act((record, runId, partition) -> sums.add(record));
  }
}
