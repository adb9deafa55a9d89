package io.hushgrid.schemas.message;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The operator's side of the problem. Each series has one value per period.
 *
 * @param horizon The periods to plan.
 * @param baseLoadKw Load that cannot be moved.
 * @param pvKw Free supply that may be curtailed.
 * @param reserveKwPerAbsentAgent Load to allow for each agent that is left out of the cohort.
 * @param connection The link to a wider grid; null on an island.
 * @param generators The units that the operator dispatches.
 */
public record Grid(
    Horizon horizon,
    double[] baseLoadKw,
    double[] pvKw,
    double[] reserveKwPerAbsentAgent,
    @Nullable Connection connection,
    List<Generator> generators) {}
