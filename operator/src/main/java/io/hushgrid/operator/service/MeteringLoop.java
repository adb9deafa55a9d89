package io.hushgrid.operator.service;

import io.hushgrid.operator.metering.Deliveries;
import io.hushgrid.operator.metering.MeteringRequest;
import io.hushgrid.operator.rolling.PlanInForce;
import io.hushgrid.operator.service.queue.CheckedFile;
import io.hushgrid.operator.service.queue.Idempotency;
import io.hushgrid.operator.service.queue.Journal;
import io.hushgrid.operator.service.queue.QueueRefusal;
import io.hushgrid.operator.service.queue.RunQueue;
import io.hushgrid.operator.service.queue.RunView;
import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Purpose;
import io.hushgrid.schemas.StoredFormat;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Delivery;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.NodeDelivery;
import io.hushgrid.schemas.message.Terms;
import io.hushgrid.service.ServiceSettings;
import io.hushgrid.service.Settings;
import io.hushgrid.service.SupervisedLoop;
import io.hushgrid.service.Supervisor;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Starts a metering run for each period once its delay is over, and follows the deliveries topic.
 */
@Singleton
public class MeteringLoop {
  private static final Logger LOG = Logger.getLogger(MeteringLoop.class);
  private static final StoredFormat<PeakReset> FORMAT =
      new StoredFormat<>(PeakReset.class, "peak-reset", 1, StoredFormat.Header.FRAME);
  private static final Duration QUARTER_HOUR = Duration.ofMinutes(15);

  /** Hosts answer for three hours. After an outage, the periods of this long are made up for. */
  private static final Duration OLDEST = Duration.ofHours(2);

  /** A period whose run has failed is asked once more, this long after its start. */
  private static final Duration AGAIN_AFTER = Duration.ofMinutes(90);

  record PeakReset(Instant at) {}

  private final Deliveries deliveries = new Deliveries();
  private final RunQueue runQueue;
  private final Journal journal;
  private final Terms terms;
  private final ZoneId zone;
  private final Bytes operator;
  private final Optional<CheckedFile<PeakReset>> resets;
  private final boolean enabled;
  private final Duration step;
  private final Duration delay;
  private final Instant startedAt = Instant.now();
  private volatile boolean caughtUp;

  /** For the first asking and the second, the period that is next. */
  private final Instant[] askedUntil = {Instant.MIN, Instant.MIN};

  MeteringLoop(
      MeteringSettings own,
      ServiceSettings settings,
      RunQueue runQueue,
      Journal journal,
      Terms terms,
      ZoneId zone,
      SigningKey key) {
    this.runQueue = runQueue;
    this.journal = journal;
    this.terms = terms;
    this.zone = zone;
    operator = key.publicKey();
    enabled = own.enabled().orElse(false);
    step = own.step().orElse(QUARTER_HOUR);
    delay = own.delay().orElse(QUARTER_HOUR);
    if (enabled && !terms.protocol().allows(Purpose.METERING)) {
      throw Settings.refusal("metering.enabled", "needs hushgrid.operator.protocol=3");
    }
    if (step.toNanosPart() != 0 || Duration.ofHours(1).toSeconds() % step.toSeconds() != 0) {
      throw Settings.refusal(
          "metering.step", "is a whole number of seconds that divides an hour, such as 15m");
    }
    if (step.plus(delay).compareTo(OLDEST) >= 0) {
      throw Settings.refusal("metering.delay", "and the step are under two hours together");
    }
    resets = settings.data().map(folder -> new CheckedFile<>(folder.resolve("peak-reset"), FORMAT));
    resets.flatMap(CheckedFile::read).ifPresent(reset -> deliveries.resetPeak(reset.at));
  }

  void start(@Observes StartupEvent event, Supervisor supervisor, MeterRegistry registry) {
    gauge(
        registry,
        "hushgrid.delivery.kw",
        "What the fleet drew in the last metered period",
        last -> last.root().deliveredKw());
    gauge(
        registry,
        "hushgrid.delivery.planned.kw",
        "What it had confirmed for that period",
        last -> last.root().plannedKw());
    gauge(
        registry,
        "hushgrid.delivery.overload.kw",
        "The most by which any flow passed its limit in it",
        last -> last.nodes().stream().mapToDouble(NodeDelivery::overloadKw).max().orElse(0));
    Gauge.builder(
            "hushgrid.delivery.periods.behind",
            () ->
                !enabled
                    ? 0
                    : Math.max(
                        0,
                        Duration.between(
                                deliveries
                                    .latest()
                                    .map(last -> last.start().plus(step).plus(delay))
                                    .orElse(startedAt),
                                Instant.now())
                            .dividedBy(step)))
        .description("Periods that have been due since the last that was metered")
        .register(registry);
    if (enabled) {
      supervisor.start("metering", this::work);
    }
  }

  private void gauge(
      MeterRegistry registry, String name, String description, ToDoubleFunction<Delivery> value) {
    Gauge.builder(name, () -> deliveries.latest().map(value::applyAsDouble).orElse(Double.NaN))
        .description(description)
        .register(registry);
  }

  private void work(SupervisedLoop loop) {
    Journal.Visitor visitor =
        (record, offset) -> deliveries.add(record.open(Topic.DELIVERIES, operator));
    try (Journal.Reader reader = journal.read(Journal.at(Topic.DELIVERIES, 0))) {
      reader.catchUp(visitor);
      caughtUp = true;
      loop.readyWhen(() -> true);
      while (!loop.isStopping()) {
        reader.poll(visitor);
        try {
          askNext(0, step.plus(delay), Instant.now());
          askNext(1, Collections.max(List.of(AGAIN_AFTER, step.plus(delay))), Instant.now());
        } catch (Journal.Outage | QueueRefusal e) {
          LOG.debugf("No metering run can be queued now: %s", e.getMessage());
        }
      }
    }
  }

  /**
   * Asks for the oldest period that is due and has not been asked, once the last has had its turn.
   */
  private void askNext(int attempt, Duration age, Instant now) {
    Instant oldest =
        Instant.ofEpochSecond(
            Math.floorDiv(now.minus(OLDEST).getEpochSecond(), step.toSeconds()) * step.toSeconds());
    for (askedUntil[attempt] = Collections.max(List.of(askedUntil[attempt], oldest));
        askedUntil[attempt].plus(age).isBefore(now)
            && !runQueue.hasOpen(open -> open.purpose() == Purpose.METERING);
        askedUntil[attempt] = askedUntil[attempt].plus(step)) {
      Horizon period = new Horizon(askedUntil[attempt], step, 1, zone);
      if (!deliveries.has(period.start())) {
        runQueue
            .planFollowedAt(period.start().plus(step.dividedBy(2)))
            .ifPresent(plan -> ask(period, plan, attempt));
      }
    }
  }

  /** The period and the attempt make the request the same, so a restart adds no asking. */
  private void ask(Horizon period, RunView plan, int attempt) {
    MeteringRequest request =
        MeteringRequest.of(period, plan.id(), plan.planToFollow().orElseThrow());
    runQueue.submit(
        request.grid(),
        terms.forMetering(request.plan()),
        "Metering from " + period.format(period.start()),
        Idempotency.of("hushgrid/metering/" + period.start() + "/" + step + "/" + attempt));
  }

  /** A rolling run's grid with the month's peak so far. */
  Grid withPeakSoFar(Grid grid, @Nullable PlanInForce basis) {
    return deliveries.carryPeakInto(grid, basis);
  }

  /** Whether this operator meters. */
  public boolean isEnabled() {
    return enabled;
  }

  /** What has been metered. */
  public Deliveries deliveries() {
    if (enabled && !caughtUp) {
      throw new Journal.Outage("the deliveries have not been read yet", null);
    }
    return deliveries;
  }

  /** Has the month's peak begin again, durably if the operator has a data folder. */
  public void resetPeak() {
    Instant now = Instant.now();
    deliveries.resetPeak(now);
    resets.ifPresent(file -> file.write(new PeakReset(now)));
  }
}
