package io.hushgrid.aggregator.sum;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;

/**
 * One value that the aggregator of release 0.1.0 stored or passed on. The README beside the file
 * says how they were made.
 */
public record FirstReleaseState(String key, byte[] value) {
  /** The values of a store or a topic, in order. */
  public static List<FirstReleaseState> in(String place) {
    try {
      return Files.readAllLines(Path.of("src/test/resources/release-0.1.0/state.txt")).stream()
          .map(line -> line.split(" ", -1))
          .filter(words -> words[0].equals(place))
          .map(words -> new FirstReleaseState(words[1], HexFormat.of().parseHex(words[2])))
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
