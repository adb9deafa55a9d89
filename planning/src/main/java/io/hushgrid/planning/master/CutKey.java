package io.hushgrid.planning.master;

import io.hushgrid.schemas.message.Cut;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A cut, known by what it says and not by where it came from: two rounds may prove the same. */
final class CutKey {
  private final Cut cut;
  private final List<Number> scope;
  private final int hash;

  CutKey(Cut cut) {
    this.cut = cut;
    // A support value follows from its normal. A bound from prices also depends on the smoothing.
    scope = List.of(cut.node(), cut.costWeight(), cut.prefix() == 0 ? cut.bound() : 0);
    // Arrays.hashCode keeps few bits of entries that are all 0, 1 or -1.
    long mixed = 0;
    for (double entry : cut.normal()) {
      mixed = Long.rotateLeft(mixed + Double.doubleToLongBits(entry), 17) * 0x9E3779B97F4A7C15L;
    }
    hash = Long.hashCode(mixed) + scope.hashCode();
  }

  Cut cut() {
    return cut;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof CutKey that
        && Arrays.equals(cut.normal(), that.cut.normal())
        && scope.equals(that.scope);
  }

  @Override
  public int hashCode() {
    return hash;
  }
}
