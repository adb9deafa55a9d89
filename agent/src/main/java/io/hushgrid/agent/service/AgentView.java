package io.hushgrid.agent.service;

import java.time.Instant;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** One hosted agent, as the API shows it. */
@Schema(name = "Agent")
public record AgentView(
    String id,
    @Schema(
            description =
                "The pool that answers for it, whose key and certificate are then shown. Those are null while it has none.",
            nullable = true)
        @Nullable String pool,
    @Schema(description = "The fingerprint by which the operator knows it.") @Nullable String key,
    @Nullable String block,
    @Schema(description = "Where it is certified; empty for the root.") @Nullable String node,
    @Nullable Integer group,
    @Nullable Instant certificateExpiresAt,
    @Schema(enumeration = {"api", "file", "none"}) String devicesFrom,
    @Schema(
            description =
                "What is likely to be a mistake in its devices. The list of agents leaves these out.")
        List<String> warnings,
    @Schema(description = "The latest run with news for it.", nullable = true)
        @Nullable LastRun lastRun) {

  /** How a run went for it. */
  public record LastRun(
      String runId,
      @Schema(enumeration = {"running", "adopted", "refused", "no-plan", "tried"}) String outcome,
      @Schema(description = "The rule that the run broke.", nullable = true)
          @Nullable String refusal,
      @Schema(
              description = "Why it took part with its last schedule as a fixed load.",
              nullable = true)
          @Nullable String devicesProblem) {}

  /** Some of the agents, in the order of their ids. */
  @Schema(name = "AgentPage")
  public record Page(int total, int offset, List<AgentView> agents) {}
}
