package io.hushgrid.system.simulation;

import java.security.SecureRandom;
import java.util.Random;

/** Keys that follow from a seed, so that a failing simulation can be played again. */
final class SeededRandom extends SecureRandom {
  private static final long serialVersionUID = 1L;

  private final Random source;

  SeededRandom(long seed) {
    source = new Random(seed);
  }

  @Override
  public void nextBytes(byte[] bytes) {
    source.nextBytes(bytes);
  }
}
