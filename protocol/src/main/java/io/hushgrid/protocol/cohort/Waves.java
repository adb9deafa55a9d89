package io.hushgrid.protocol.cohort;

import io.hushgrid.protocol.crypto.Hash;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.message.Certificate;
import io.hushgrid.schemas.message.EnrolledBlock;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Who commits in which wave. Gateways go by whole blocks, in an order that the operator cannot
 * choose, and a pool divides its own households.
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
  private static final int LEAST_POOLED = 10;
  private static final double LAST_FRACTION = 0.3;

  private Waves() {}

  /** How many waves of a cohort have any household. */
  public static int count(Cohort cohort) {
    boolean divided =
        inSecond(gatewayBlocks(cohort).size(), LEAST_BLOCKS) > 0
            || cohort.blocks().stream()
                .anyMatch(
                    block -> block.certificate().isPool() && secondOfPool(block.agents()) > 0);
    return divided ? MOST : 1;
  }

  /** The ids of the blocks of gateways in the second wave. */
  public static Set<String> second(Cohort cohort, Protocol protocol) {
    // An operator can try cohorts until it likes a digest, and so a later protocol leaves that out.
    Function<String, Bytes> lot =
        id ->
            protocol.hasLastingWaves()
                ? Hash.of("hushgrid/wave/v3").add(id).finish()
                : Hash.of("hushgrid/wave/v2").add(cohort.digest()).add(id).finish();
    List<String> blocks = gatewayBlocks(cohort);
    return blocks.stream()
        .sorted(Comparator.comparing(lot))
        .limit(inSecond(blocks.size(), LEAST_BLOCKS))
        .collect(Collectors.toSet());
  }

  /** How many households of a pool are in the second wave, by the number that it gave. */
  public static int secondOfPool(int agents) {
    return inSecond(agents, LEAST_POOLED);
  }

  private static int inSecond(int count, int least) {
    return count < MOST * least ? 0 : Math.max(least, (int) Math.ceil(LAST_FRACTION * count));
  }

  private static List<String> gatewayBlocks(Cohort cohort) {
    return cohort.blocks().stream()
        .map(EnrolledBlock::certificate)
        .filter(block -> !block.isPool())
        .map(Certificate::block)
        .toList();
  }
}
