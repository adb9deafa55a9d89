package io.hushgrid.planning.master;

import io.hushgrid.schemas.message.Cut;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A cut's identity. The bound follows from the normal, so two rounds may prove the same cut. */
final class CutKey {
  private final double[] normal;
  private final int hash;

  CutKey(Cut cut) {
    normal = cut.normal();
    // Arrays.hashCode keeps few bits of entries that are all 0, 1 or -1.
    long mixed = 0;
    for (double entry : normal) {
      mixed = Long.rotateLeft(mixed + Double.doubleToLongBits(entry), 17) * 0x9E3779B97F4A7C15L;
    }
    hash = Long.hashCode(mixed);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof CutKey that && Arrays.equals(normal, that.normal);
  }

  @Override
  public int hashCode() {
    return hash;
  }
}
