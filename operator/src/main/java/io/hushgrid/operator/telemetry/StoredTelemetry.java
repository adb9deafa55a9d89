package io.hushgrid.operator.telemetry;

import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.BadInputException;
import io.hushgrid.series.Quantity;
import io.hushgrid.series.TelemetryResolver;
import io.hushgrid.series.Wording;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.ReadOnlyKeyValueStore;

/**
 * Gives each period the mean over time of what the topology's store holds, or refuses the series by
 * name.
 */
public final class StoredTelemetry implements TelemetryResolver {
  /** Day-ahead prices are about this old when their day ends. */
  public static final Duration USUAL_MAX_AGE = Duration.ofHours(36);

  private final ReadOnlyKeyValueStore<String, byte[]> store;
  private final Function<String, Duration> maxAge;
  private final InstantSource clock;

  /**
   * Reads the store named {@link TelemetryTopology#STORE}.
   *
   * @param maxAge for each series, how long after it was issued a value may be used
   */
  public StoredTelemetry(
      ReadOnlyKeyValueStore<String, byte[]> store,
      Function<String, Duration> maxAge,
      InstantSource clock) {
    this.store = store;
    this.maxAge = maxAge;
    this.clock = clock;
  }

  @Override
  public double[] resolve(String name, Quantity quantity, Horizon horizon) {
    List<Sample> samples = new ArrayList<>();
    try (KeyValueIterator<String, byte[]> minutes =
        store.prefixScan(Minute.prefix(name), new StringSerializer())) {
      minutes.forEachRemaining(minute -> samples.addAll(Minute.read(minute.value)));
    }

    if (samples.isEmpty()) {
      throw refusal(
          name,
          "has no usable records; check the name, and the log for records that were set aside");
    }
    SampleHistory timeline = new SampleHistory(samples, horizon.step().toSeconds());
    Duration allowed = maxAge.apply(name);
    Instant oldest = clock.instant().minus(allowed);
    double[] values = new double[horizon.periods()];
    for (int t = 0; t < values.length; t++) {
      String period = "period " + (t + 1) + " (" + horizon.format(horizon.startOf(t)) + ")";
      List<SampleHistory.Part> parts =
          timeline.between(
              horizon.startOf(t).getEpochSecond(), horizon.startOf(t + 1).getEpochSecond());
      if (parts.isEmpty()) {
        throw refusal(
            name, "has a gap in " + period + "; send a value for it, or give records a duration");
      }
      for (SampleHistory.Part part : parts) {
        Sample sample = part.sample();
        Instant issued = Instant.ofEpochMilli(sample.issuedMs());
        if (issued.isBefore(oldest)) {
          throw refusal(
              name,
              "is stale in %s: its value was issued at %s, more than %s ago; send a newer one"
                  .formatted(period, horizon.format(issued), allowed));
        }
        if (!sample.quantity().gives(quantity)) {
          throw refusal(
              name,
              "is in a unit like '%s' in %s, and this field takes '%s'"
                  .formatted(sample.quantity().unit(), period, quantity.unit()));
        }
        double level =
            sample.quantity() == Quantity.ENERGY
                ? sample.value() * 3600 / sample.seconds()
                : sample.value();
        values[t] += level * ((double) part.seconds() / (double) horizon.step().toSeconds());
      }
      values[t] *= quantity == Quantity.ENERGY ? horizon.hours() : 1;
    }
    return values;
  }

  private static BadInputException refusal(String series, String problem) {
    return new BadInputException("telemetry " + Wording.quote(series) + " " + problem);
  }

  /** When each series' newest value was issued. */
  public Map<String, Instant> newest() {
    Map<String, Instant> issued = new TreeMap<>();
    try (KeyValueIterator<String, byte[]> minutes = store.all()) {
      while (minutes.hasNext()) {
        KeyValue<String, byte[]> minute = minutes.next();
        for (Sample sample : Minute.read(minute.value)) {
          Instant at = Instant.ofEpochMilli(sample.issuedMs());
          issued.merge(Minute.seriesOf(minute.key), at, BinaryOperator.maxBy(Instant::compareTo));
        }
      }
    }
    return issued;
  }
}
