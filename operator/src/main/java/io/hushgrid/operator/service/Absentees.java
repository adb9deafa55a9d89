package io.hushgrid.operator.service;

import io.hushgrid.operator.rolling.AdoptedRun;
import io.hushgrid.operator.rolling.LastPlans;
import io.hushgrid.operator.rolling.PlanInForce;
import io.hushgrid.operator.rolling.PlannedBlock;
import io.hushgrid.operator.rolling.StandingLoads;
import io.hushgrid.operator.rolling.UnseenPlan;
import io.hushgrid.operator.run.ExpectedFleet;
import io.hushgrid.operator.service.queue.CheckedFile;
import io.hushgrid.operator.service.queue.RunView;
import io.hushgrid.protocol.identity.PoolNames;
import io.hushgrid.protocol.identity.PublicKeys;
import io.hushgrid.protocol.identity.Revocations;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.Purpose;
import io.hushgrid.schemas.StoredFormat;
import io.hushgrid.schemas.message.Certificate;
import io.hushgrid.schemas.message.EnrolledBlock;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.BadInputException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jboss.logging.Logger;

/** Keeps the {@link LastPlans}, so that each run counts those who are gone and leaves them room. */
public final class Absentees {
  private static final Logger LOG = Logger.getLogger(Absentees.class);
  private static final StoredFormat<LastPlans> FORMAT =
      new StoredFormat<>(LastPlans.class, "last-plans", 2, StoredFormat.Header.FRAME);

  private final PublicKeys keys;
  private final Optional<CheckedFile<LastPlans>> file;
  private final Supplier<Optional<RunView>> planInForce;
  private final InstantSource clock;
  private LastPlans plans;
  private volatile List<LastPlans.Uncertified> uncertified = List.of();

  /** Goes on from the file in the data folder, if there is one, and from the plan in force. */
  public Absentees(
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

  /**
   * Refuses a run that the roster's pools could not take part in, before it is queued.
   *
   * @throws BadInputException if a pool is certified, and the protocol has none
   */
  public void requirePoolsFit(Protocol protocol) {
    if (protocol.hasPools()) {
      return;
    }
    Optional<Certificate> pool =
        keys.roster().holding(keys.revocations(), clock.instant()).stream()
            .filter(Certificate::isPool)
            .findFirst();
    if (pool.isPresent()) {
      throw new BadInputException(
          "the roster has pools, such as "
              + pool.get().block()
              + ", which need protocol 3, and runs use protocol "
              + protocol
              + "; once every service is upgraded, set hushgrid.operator.protocol=3");
    }
  }

  /** Whom a run is to expect: the certified, and those that still draw. */
  public synchronized ExpectedFleet expected() {
    Instant now = clock.instant();
    Revocations revoked = keys.revocations();
    List<Certificate> holding = keys.roster().holding(revoked, now);
    // A guess is kept only here, where no run can be about to say which blocks it had.
    LastPlans last = current().afterMoving(revoked.moved().keySet());
    plans = last;
    List<LastPlans.Uncertified> found = last.uncertified(holding, now);
    for (LastPlans.Uncertified block : found) {
      if (!uncertified.contains(block)) {
        LOG.warnf(
            "Block %s is revoked or has expired. %d of its agents go on drawing outside the plans, by a schedule that ends at %s",
            block.block(), block.agents(), block.until());
      }
    }
    uncertified = found;
    // Of a pool that was never heard from, only the households that moved into it were ever
    // planned.
    Map<String, Integer> movedInto = new HashMap<>();
    revoked.moved().values().forEach(pool -> movedInto.merge(PoolNames.of(pool), 1, Integer::sum));
    Map<Certificate, Integer> households = new LinkedHashMap<>();
    List<ExpectedFleet.Block> blocks = new ArrayList<>();
    for (Certificate block : holding) {
      int agents =
          block.isPool()
              ? last.agentsOf(block).orElse(movedInto.getOrDefault(PoolNames.of(block.block()), 0))
              : block.members().size();
      households.put(block, agents);
      blocks.add(
          new ExpectedFleet.Block(block.block(), block.node(), block.isPool(), agents, true));
    }
    found.forEach(
        block ->
            blocks.add(
                new ExpectedFleet.Block(
                    block.block(), block.node(), block.pool(), block.agents(), false)));
    return new ExpectedFleet(blocks, grid -> StandingLoads.of(last, grid, households, found));
  }

  /** Those that the last run found without a certificate, while their schedules last. */
  List<LastPlans.Uncertified> uncertified() {
    return uncertified.stream().filter(block -> block.until().isAfter(clock.instant())).toList();
  }

  /** Takes note of a run's end, and of the blocks in its last cohorts. */
  public synchronized void ended(RunView run, List<EnrolledBlock> cohorts) {
    List<PlannedBlock> blocks = cohorts.stream().map(PlannedBlock::of).toList();
    if (run.isAdopted()) {
      keep(plans.adopting(adopted(run), blocks, clock.instant()));
    } else if (!blocks.isEmpty() && run.purpose() != Purpose.METERING) {
      keep((run.purpose().isAdopted() ? plans.heardFrom(blocks) : plans).counting(blocks));
    }
  }

  private LastPlans current() {
    return planInForce
        .get()
        .filter(run -> run.isAdopted() && !run.id().equals(plans.runId()))
        .map(
            run ->
                UnseenPlan.addedTo(
                    plans, adopted(run), keys.roster(), keys.revocations(), clock.instant()))
        .orElse(plans);
  }

  private static AdoptedRun adopted(RunView run) {
    PlanInForce plan = run.planToFollow().orElseThrow();
    return new AdoptedRun(
        run.id(),
        plan.grid(),
        run.result().announcement().announcedAt(),
        run.request().terms().protocol().hasStandingTotals(),
        plan.plan(),
        run.outcome().orElseThrow().turnout());
  }

  private void keep(LastPlans next) {
    plans = next;
    file.ifPresent(stored -> stored.write(next));
  }
}
