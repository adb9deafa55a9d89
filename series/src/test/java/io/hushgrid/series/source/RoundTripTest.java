package io.hushgrid.series.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.within;

import io.hushgrid.series.Quantity;
import java.io.IOException;
import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Give {@code -Dseeds=N} for a longer search. */
class RoundTripTest {
  @TempDir Path directory;

  private static LongStream seeds() {
    return LongStream.range(0, Long.getLong("seeds", 200))
        .map(seed -> new SplittableRandom(seed).nextLong());
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void aSeriesComesBackFromAnyShape(long seed) throws IOException {
    WrittenSeries series = new WrittenSeries(seed);
    SeriesFiles files = new SeriesFiles(directory);
    assertThatCode(
            () ->
                assertThat(files.read(series.file, series.options, series.horizon, Quantity.POWER))
                    .containsExactly(series.expected, within(1e-6)))
        .as("%s", series)
        .doesNotThrowAnyException();
  }
}
