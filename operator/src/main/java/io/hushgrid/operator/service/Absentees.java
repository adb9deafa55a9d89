package io.hushgrid.operator.service;

import io.hushgrid.operator.rolling.LastPlans;
import io.hushgrid.operator.run.ExpectedFleet;
import io.hushgrid.operator.service.queue.CheckedFile;
import io.hushgrid.operator.service.queue.RunView;
import io.hushgrid.protocol.identity.PublicKeys;
import io.hushgrid.protocol.identity.Roster;
import io.hushgrid.schemas.StoredFormat;
import io.hushgrid.schemas.message.Certificate;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.Outcome;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jboss.logging.Logger;

/** Keeps the {@link LastPlans}, so that each run counts those who are gone and leaves them room. */
public final class Absentees {
  private static final Logger LOG = Logger.getLogger(Absentees.class);
  private static final StoredFormat<LastPlans> FORMAT =
      new StoredFormat<>(LastPlans.class, "last-plans", 1, StoredFormat.Header.FRAME);

  private final PublicKeys keys;
  private final Optional<CheckedFile<LastPlans>> file;
  private final Supplier<Optional<RunView>> planInForce;
  private final InstantSource clock;
  private LastPlans plans;
  private volatile List<LastPlans.Uncertified> uncertified = List.of();

  Absentees(
      PublicKeys keys,
      Optional<Path> data,
      Supplier<Optional<RunView>> planInForce,
      InstantSource clock) {
    this.keys = keys;
    this.planInForce = planInForce;
    this.clock = clock;
    file = data.map(folder -> new CheckedFile<>(folder.resolve("last-plans"), FORMAT));
    plans = file.flatMap(CheckedFile::read).orElse(LastPlans.NONE);
  }

  /** The reserve for a grid that names none. */
  public synchronized double[] reserveKw(Horizon horizon) {
    return current().reserveKw(horizon, keys.revocations().blocks());
  }

  /** Whom a run is to expect: the certified, and those that still draw. */
  synchronized ExpectedFleet expected() {
    Instant now = clock.instant();
    List<Certificate> holding = keys.roster().holding(keys.revocations(), now);
    // A guess is kept only here, where no run can be about to say which blocks it had.
    plans = current();
    List<LastPlans.Uncertified> found = plans.uncertified(holding, now);
    for (LastPlans.Uncertified block : found) {
      if (!uncertified.contains(block)) {
        LOG.warnf(
            "Block %s is revoked or has expired. %d of its agents go on drawing outside the plans, by a schedule that ends at %s",
            block.block(), block.agents(), block.until());
      }
    }
    uncertified = found;
    List<ExpectedFleet.Block> blocks = new ArrayList<>(ExpectedFleet.of(holding).blocks());
    found.forEach(
        block ->
            blocks.add(
                new ExpectedFleet.Block(
                    block.block(), block.node(), false, block.agents(), false)));
    return new ExpectedFleet(blocks, grid -> List.of());
  }

  /** Those that the last run found without a certificate, while their schedules last. */
  List<LastPlans.Uncertified> uncertified() {
    return uncertified.stream().filter(block -> block.until().isAfter(clock.instant())).toList();
  }

  /** Takes note of a run's end, and of the blocks in its last cohorts. */
  synchronized void ended(RunView run, List<Certificate> blocks) {
    if (run.isAdopted()) {
      keep(adopting(run, blocks));
    } else if (run.purpose().isAdopted() && !blocks.isEmpty()) {
      keep(plans.heardFrom(blocks));
    }
  }

  /**
   * A plan that another instance or an earlier release adopted is taken to be for every block that
   * it could have been for.
   */
  private LastPlans current() {
    RunView run = planInForce.get().filter(RunView::isAdopted).orElse(null);
    if (run == null || run.id().equals(plans.runId())) {
      return plans;
    }
    Outcome outcome = run.outcome().orElseThrow();
    Roster roster = keys.roster();
    List<Certificate> holding = roster.holding(keys.revocations(), clock.instant());
    int certified = holding.stream().mapToInt(block -> block.members().size()).sum();
    boolean someAreGone =
        outcome.turnout().agents() + outcome.turnout().agentsLeftOut() > certified;
    return adopting(run, someAreGone ? roster.certificates() : holding);
  }

  private LastPlans adopting(RunView run, List<Certificate> blocks) {
    int agents = run.result().agents();
    return plans.adopting(
        run.id(), run.planToFollow().orElseThrow(), blocks, agents, clock.instant());
  }

  private void keep(LastPlans next) {
    plans = next;
    file.ifPresent(stored -> stored.write(next));
  }
}
