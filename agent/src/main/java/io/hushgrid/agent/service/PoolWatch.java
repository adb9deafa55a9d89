package io.hushgrid.agent.service;

import io.hushgrid.agent.host.AgentPolicy;
import io.hushgrid.agent.service.store.HostDatabase;
import io.hushgrid.agent.service.store.PoolRuns;
import io.hushgrid.agent.service.store.PoolRuns.PoolRun;
import io.hushgrid.agent.service.store.PooledHouseholds;
import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.crypto.Hash;
import io.hushgrid.protocol.identity.Credentials;
import io.hushgrid.schemas.message.Ceilings;
import io.hushgrid.schemas.message.Certificate;
import io.hushgrid.series.Wording;
import io.hushgrid.service.RunLogging;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import jakarta.inject.Singleton;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jboss.logging.Logger;

/**
 * How each pool stands. The API gets exact numbers; logs and metrics get counts rounded down to
 * ten, and no power.
 */
@Singleton
class PoolWatch {
  private static final Logger LOG = Logger.getLogger(PoolWatch.class);
  private static final int LEAST = AgentPolicy.DEFAULT.least().poolAgents();
  private static final int FEW = 50;
  private static final double NEAR = 0.9;

  /**
   * Stands for the names that only the fleet file gives, since a wrong column may hold addresses.
   * No pool can have it.
   */
  private static final String UNKNOWN = "(unknown)";

  private final HostedAgents hosted;
  private final PooledHouseholds households;
  private final PoolRuns runs;
  private final InstantSource clock;
  private final MeterRegistry registry;
  private final MultiGauge sizes;
  private final MultiGauge warnings;
  private final Map<String, Set<PoolWarning>> logged = new HashMap<>();
  private volatile Set<String> leftOut = Set.of();

  PoolWatch(
      HostedAgents hosted,
      PooledHouseholds households,
      HostDatabase database,
      InstantSource clock,
      MeterRegistry registry) {
    this.hosted = hosted;
    this.households = households;
    this.clock = clock;
    this.registry = registry;
    runs = new PoolRuns(database);
    sizes =
        MultiGauge.builder("hushgrid.agent.pool.households")
            .description("A pool's households, rounded down to ten")
            .register(registry);
    warnings =
        MultiGauge.builder("hushgrid.agent.pool.warning")
            .description("1 while a warning holds for a pool")
            .register(registry);
  }

  /** A count that does not show one household coming or going. */
  static int roundedDown(int households) {
    return households - households % LEAST;
  }

  /** The pools that have a certificate, or households, or that the fleet file names. */
  List<String> names() {
    return Stream.of(hosted.pools().keySet(), households.pools(), leftOut)
        .flatMap(Collection::stream)
        .distinct()
        .sorted()
        .toList();
  }

  void fleetLeavesOut(Set<String> pools) {
    leftOut = Set.copyOf(pools);
  }

  PoolView view(String pool) {
    Optional<Credentials> own = Optional.ofNullable(hosted.pools().get(pool));
    Optional<Certificate> certificate = own.map(Credentials::certificate);
    return new PoolView(
        pool,
        own.map(one -> Hash.fingerprint(one.key().publicKey())).orElse(null),
        certificate.map(Certificate::node).orElse(null),
        certificate.map(Certificate::expiresAt).orElse(null),
        households.sizeOf(pool).households(),
        peakKw(pool),
        hosted.ceilingsOf(pool).orElse(null),
        warningsOf(pool).stream()
            .map(one -> new PoolView.Warning(one.label(), one.advice))
            .toList(),
        runs.of(pool).orElse(null));
  }

  private double peakKw(String pool) {
    return Math.max(
        households.sizeOf(pool).postedKw(), runs.of(pool).map(PoolRun::peakKw).orElse(0.0));
  }

  private Set<PoolWarning> warningsOf(String pool) {
    Set<PoolWarning> found = EnumSet.noneOf(PoolWarning.class);
    int count = households.sizeOf(pool).households();
    Credentials own = hosted.pools().get(pool);
    if (own == null || !own.certificate().expiresAt().isAfter(clock.instant())) {
      found.add(PoolWarning.NO_CERTIFICATE);
    }
    if (count < FEW) {
      found.add(count < LEAST ? PoolWarning.UNDER_10 : PoolWarning.UNDER_50);
    }
    Optional<Ceilings> most = hosted.ceilingsOf(pool);
    if (most.isPresent() && count >= NEAR * most.get().agents()) {
      found.add(PoolWarning.NEAR_MOST_AGENTS);
    }
    if (most.isPresent() && peakKw(pool) >= NEAR * most.get().kw()) {
      found.add(PoolWarning.NEAR_MOST_KW);
    }
    if (leftOut.contains(pool)) {
      found.add(PoolWarning.FLEET_LEFT_OUT);
    }
    return found;
  }

  /**
   * Brings the metrics up to date, and logs each warning as it begins. One thread at a time calls
   * it.
   */
  void look() {
    List<MultiGauge.Row<?>> sizeRows = new ArrayList<>();
    List<MultiGauge.Row<?>> warningRows = new ArrayList<>();
    Map<String, Set<PoolWarning>> byPool = new TreeMap<>();
    Stream.of(hosted.pools().keySet(), households.pools())
        .flatMap(Collection::stream)
        .distinct()
        .forEach(pool -> byPool.put(pool, warningsOf(pool)));
    if (!byPool.keySet().containsAll(leftOut)) {
      byPool.put(UNKNOWN, Set.of(PoolWarning.FLEET_LEFT_OUT));
    }
    logged.keySet().retainAll(byPool.keySet());
    for (Map.Entry<String, Set<PoolWarning>> one : byPool.entrySet()) {
      String pool = one.getKey();
      int count = roundedDown(households.sizeOf(pool).households());
      Set<PoolWarning> now = one.getValue();
      // The reasons that only a pool has are shown from the start, at 0.
      Stream.of(Reason.TOO_FEW_HOUSEHOLDS, Reason.OVER_CEILING)
          .forEach(reason -> refusals(pool, reason.label()).increment(0));
      sizeRows.add(MultiGauge.Row.of(Tags.of("pool", pool), count));
      for (PoolWarning warning : PoolWarning.values()) {
        warningRows.add(
            MultiGauge.Row.of(
                Tags.of("pool", pool, "warning", warning.label()), now.contains(warning) ? 1 : 0));
        if (now.contains(warning) && !logged.getOrDefault(pool, Set.of()).contains(warning)) {
          LOG.warnf(
              "Pool %s (%d to %d households): %s",
              Wording.plain(pool), count, count + LEAST - 1, warning.advice);
        }
      }
      logged.put(pool, now);
    }
    sizes.register(sizeRows, true);
    warnings.register(warningRows, true);
  }

  void enrolled(String runId, String pool, int count, double peakKw) {
    runs.put(pool, new PoolRun(runId, "running", null, count, peakKw));
  }

  void refused(String runId, String pool, String reason) {
    PoolRun run = inRun(runId, pool);
    runs.put(pool, new PoolRun(runId, "refused", reason, run.households(), run.peakKw()));
    refusals(pool, reason).increment();
    RunLogging.during(
        runId, () -> LOG.warnf("Pool %s refused the run: %s", Wording.plain(pool), reason));
  }

  void ended(String runId, String pool, String outcome) {
    PoolRun run = inRun(runId, pool);
    if (run.refusal() == null) {
      runs.put(pool, new PoolRun(runId, outcome, null, run.households(), run.peakKw()));
    }
  }

  private Counter refusals(String pool, String reason) {
    return registry.counter("hushgrid.agent.pool.refusals", "pool", pool, "reason", reason);
  }

  private PoolRun inRun(String runId, String pool) {
    return runs.of(pool)
        .filter(run -> run.runId().equals(runId))
        .orElse(new PoolRun(runId, "running", null, 0, 0));
  }
}
