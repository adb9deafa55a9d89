package io.hushgrid.protocol.cohort;

import io.hushgrid.protocol.crypto.Hash;
import java.util.Comparator;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Which blocks of a cohort commit in which wave. It follows from the cohort's digest, so the
 * operator cannot single a block out.
 */
public final class Waves {
  /** The most waves that a cohort has. */
  public static final int MOST = 2;

  /** How often one wave may be tried. Each attempt shows the sums of its blocks once more. */
  public static final int MOST_ATTEMPTS = 3;

  /**
   * Below this many agents, errors of chance do not cancel, so a first attempt takes each device's
   * best pattern.
   */
  public static final int FEW_AGENTS = 20;

  private static final int LEAST_BLOCKS = 5;
  private static final double LAST_FRACTION = 0.3;

  private Waves() {}

  /** How many waves of a cohort have any block. */
  public static int count(Cohort cohort) {
    return cohort.blocks().size() < MOST * LEAST_BLOCKS ? 1 : MOST;
  }

  /** The ids of the blocks in the second wave. */
  public static Set<String> second(Cohort cohort) {
    long size =
        count(cohort) == 1
            ? 0
            : Math.max(LEAST_BLOCKS, (long) Math.ceil(LAST_FRACTION * cohort.blocks().size()));
    return cohort.blocks().stream()
        .map(block -> block.certificate().block())
        .sorted(
            Comparator.comparing(
                id -> Hash.of("hushgrid/wave/v2").add(cohort.digest()).add(id).finish()))
        .limit(size)
        .collect(Collectors.toSet());
  }
}
