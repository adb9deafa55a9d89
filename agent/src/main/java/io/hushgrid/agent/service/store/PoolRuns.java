package io.hushgrid.agent.service.store;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** How each pool's latest run went. */
public final class PoolRuns {
  private final HostDatabase database;

  /**
   * One pool's part in a run.
   *
   * @param runId The run.
   * @param outcome As for an agent.
   * @param refusal The rule that the run broke, or that the pool did.
   * @param households How many it froze for the run; 0 if it did not come to that.
   * @param peakKw Their greatest power, as it counted against the ceiling.
   */
  public record PoolRun(
      String runId, String outcome, @Nullable String refusal, int households, double peakKw) {}

  /** The notes in a database. */
  public PoolRuns(HostDatabase database) {
    this.database = database;
  }

  /** A pool's latest run, if it has had one. */
  public Optional<PoolRun> of(String pool) {
    return database
        .query(
            "SELECT run, outcome, refusal, households, peak_kw FROM pool_runs WHERE pool = ?",
            row ->
                new PoolRun(
                    row.getString(1),
                    row.getString(2),
                    row.getString(3),
                    row.getInt(4),
                    row.getDouble(5)),
            pool)
        .stream()
        .findAny();
  }

  /** Replaces a pool's latest run. */
  public void put(String pool, PoolRun run) {
    database.update(
        "REPLACE INTO pool_runs VALUES (?, ?, ?, ?, ?, ?)",
        pool,
        run.runId,
        run.outcome,
        run.refusal,
        run.households,
        run.peakKw);
  }
}
