package io.hushgrid.agent.service;

import io.hushgrid.agent.service.store.PoolRuns;
import io.hushgrid.schemas.message.Ceilings;
import java.time.Instant;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** One pool, as the API shows it. What comes from its certificate is null while it has none. */
@Schema(name = "Pool")
public record PoolView(
    String name,
    @Schema(description = "The fingerprint by which the operator knows it.", nullable = true)
        @Nullable String key,
    @Schema(description = "Where it is certified; empty for the root.", nullable = true)
        @Nullable String node,
    @Nullable Instant certificateExpiresAt,
    int households,
    @Schema(
            description =
                "The greatest power of its posted devices, or of all in its last run if that is more.")
        double peakKw,
    @Nullable Ceilings ceilings,
    List<Warning> warnings,
    PoolRuns.@Nullable PoolRun lastRun) {

  /** Something that stops the pool, or soon may. */
  public record Warning(String kind, String advice) {}
}
