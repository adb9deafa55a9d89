package io.hushgrid.operator.rolling;

import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.BadInputException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Starts one run for each horizon of a cadence. One thread calls {@link #tick} as time passes. */
public final class Replanner {
  private static final Duration TRY_AGAIN_AFTER = Duration.ofSeconds(10);

  private final Cadence cadence;
  private final Function<Horizon, Grid> template;
  private final Runs runs;
  private final InstantSource clock;
  private @Nullable PlanInForce basis;
  private volatile Instant planned = Instant.MIN;
  private Instant tryAt = Instant.MIN;
  private volatile @Nullable String problem;

  /** Whoever carries out runs. */
  public interface Runs {
    /**
     * Whether a live run is under way or waiting. Its plan would change where the next one starts
     * from.
     */
    boolean busy();

    /** The plan adopted last. A run that fails leaves it as it was. */
    Optional<PlanInForce> inForce();

    /** Starts a run. After a restart it may be asked for the same horizon again. */
    void start(Grid grid);

    /** Whether its protocol can announce a peak so far. */
    default boolean carriesPeak() {
      return false;
    }

    /**
     * A grid with the month's peak so far. With nothing metered, that is the highest that was
     * planned.
     */
    default Grid withPeakSoFar(Grid grid, @Nullable PlanInForce basis) {
      return basis == null ? grid : basis.carryPeakInto(grid);
    }
  }

  /**
   * A replanner that has planned nothing yet.
   *
   * @param template gives the grid for a horizon, or throws {@link BadInputException}
   */
  public Replanner(
      Cadence cadence, Function<Horizon, Grid> template, Runs runs, InstantSource clock) {
    this.cadence = cadence;
    this.template = template;
    this.runs = runs;
    this.clock = clock;
  }

  /**
   * Starts the next horizon's run if it is due, or at once if no plan is in force. A horizon that
   * has begun is passed over.
   */
  public void tick() {
    Instant now = clock.instant();
    Horizon next = cadence.after(now);
    // Asked before the plan is, so that a run cannot end unseen between the two.
    boolean busy = runs.busy();
    // A plan for a later horizon says nothing of the generators until then.
    runs.inForce()
        .filter(last -> !last.grid().horizon().start().isAfter(next.start()))
        .ifPresent(last -> basis = last);
    boolean covered = basis != null && basis.grid().horizon().end().isAfter(now);
    if (!next.start().isAfter(planned)
        || now.isBefore(tryAt)
        || (covered && now.isBefore(next.start().minus(cadence.lead())))) {
      return;
    }
    if (busy) {
      problem = "the run for " + next.format(next.start()) + " waits for an earlier one";
      return;
    }
    try {
      Grid grid = template.apply(next);
      grid = runs.carriesPeak() ? runs.withPeakSoFar(grid, basis) : grid;
      runs.start(basis == null ? grid : basis.carryInto(grid));
      planned = next.start();
      problem = null;
    } catch (BadInputException e) {
      problem = e.getMessage();
      tryAt = now.plus(TRY_AGAIN_AFTER);
    }
  }

  /** When the next run is to start. Any thread may ask. */
  public Instant nextRunAt() {
    Instant now = clock.instant();
    Instant last = planned;
    Instant due = cadence.after(last.isAfter(now) ? last : now).start().minus(cadence.lead());
    return due.isAfter(now) ? due : now;
  }

  /** Why the run that was due last has not started, if it has not. Any thread may ask. */
  public Optional<String> problem() {
    return Optional.ofNullable(problem);
  }
}
