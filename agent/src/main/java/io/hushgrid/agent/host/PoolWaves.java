package io.hushgrid.agent.host;

import io.hushgrid.protocol.cohort.Waves;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** The wave of each of a pool's households. Most runs have no wave, and never ask. */
final class PoolWaves implements IntUnaryOperator {
  private final EnrolledBatch.Enrolled pool;
  private final int stated;
  private @Nullable BitSet second;

  PoolWaves(EnrolledBatch.Enrolled pool, int stated) {
    this.pool = pool;
    this.stated = stated;
  }

  @Override
  public int applyAsInt(int index) {
    if (second == null) {
      List<String> ids = pool.households().stream().map(one -> one.household().id()).toList();
      second = pool.member().secondWave(ids, Waves.secondOfPool(stated));
    }
    return second.get(index) ? 1 : 0;
  }
}
