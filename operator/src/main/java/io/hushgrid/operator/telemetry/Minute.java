package io.hushgrid.operator.telemetry;

import io.hushgrid.series.Quantity;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The samples of one series that begin in one minute, as the store holds them. They are never
 * written to disk or to a topic.
 */
final class Minute {
  private static final int MAX_SAMPLES = 120;
  private static final int SAMPLE_BYTES = 29;
  private static final List<Quantity> QUANTITIES = List.of(Quantity.values());

  private Minute() {}

  /** A series' keys begin with this, and no other's do: a name has no control character. */
  static String prefix(String series) {
    return series + "\n";
  }

  static String key(String series, Sample sample) {
    return prefix(series) + Math.floorDiv(sample.second(), 60);
  }

  static String seriesOf(String key) {
    return key.substring(0, key.indexOf('\n'));
  }

  /** Adds a sample, unless one for the same time and length was issued later. */
  static byte[] with(byte @Nullable [] held, Sample sample) {
    List<Sample> samples = held == null ? new ArrayList<>() : read(held);
    Predicate<Sample> same =
        other -> other.second() == sample.second() && other.seconds() == sample.seconds();
    samples.removeIf(same.and(other -> other.issuedMs() <= sample.issuedMs()));
    if (samples.stream().noneMatch(same)) {
      samples.add(sample);
    }
    if (samples.size() > MAX_SAMPLES) {
      samples.remove(Collections.min(samples, Comparator.comparingLong(Sample::issuedMs)));
    }
    ByteBuffer out = ByteBuffer.allocate(samples.size() * SAMPLE_BYTES);
    for (Sample one : samples) {
      out.putLong(one.second())
          .putInt(one.seconds())
          .putLong(one.issuedMs())
          .put((byte) QUANTITIES.indexOf(one.quantity()))
          .putDouble(one.value());
    }
    return out.array();
  }

  static List<Sample> read(byte[] held) {
    List<Sample> samples = new ArrayList<>();
    for (ByteBuffer in = ByteBuffer.wrap(held); in.hasRemaining(); ) {
      samples.add(
          new Sample(
              in.getLong(), in.getInt(), in.getLong(), QUANTITIES.get(in.get()), in.getDouble()));
    }
    return samples;
  }
}
