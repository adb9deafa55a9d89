package io.hushgrid.cli;

import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.fleet.Pooling;
import io.hushgrid.protocol.identity.Authority;
import io.hushgrid.series.BadInputException;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say how the households answer: in which groups and pools, and how exactly. */
final class FleetHosting {
  @Mixin GroupSizeOption groups = new GroupSizeOption();

  @Option(
      names = "--pool-size",
      paramLabel = "N",
      description = "Put the agents that name no pool into pools of at most N, within each node.")
  @Nullable Integer poolSize;

  @Option(
      names = "--stay-step",
      paramLabel = "TIME",
      description =
          "Round cars' stays, appliances' windows and tanks' draws to this step, such as 1h, so that sums show no finer times.")
  @Nullable String stayStep;

  /** Refuses the option that is wrong, if one is, and gives the step of stays. */
  Duration checkedStep() {
    Duration step = OptionValues.duration("--stay-step", stayStep).orElse(Duration.ZERO);
    if (groups.size < Authority.DEFAULT_BLOCK_SIZE) {
      throw new BadInputException(
          "--group-size: a group holds at least one block; give "
              + Authority.DEFAULT_BLOCK_SIZE
              + " or more");
    }
    if (poolSize != null && poolSize < 1) {
      throw new BadInputException("--pool-size: a pool has at least one agent; give 1 or more");
    }
    return step;
  }

  List<Household> pooled(List<Household> households) {
    return poolSize == null ? households : Pooling.ofAtMost(poolSize, households);
  }
}
