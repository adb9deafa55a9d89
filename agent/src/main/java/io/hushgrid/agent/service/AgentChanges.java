package io.hushgrid.agent.service;

import static java.util.Objects.requireNonNull;

import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.RunConditions;
import io.hushgrid.agent.fleet.PostedDevices;
import io.hushgrid.agent.flex.UnusableDeviceException;
import io.hushgrid.agent.rolling.CarriedDevices;
import io.hushgrid.agent.rolling.DeviceEvent;
import io.hushgrid.agent.rolling.DeviceReading;
import io.hushgrid.agent.service.store.HostDatabase;
import io.hushgrid.agent.service.store.IdMarks;
import io.hushgrid.agent.service.store.PoolRuns;
import io.hushgrid.agent.service.store.PooledHouseholds;
import io.hushgrid.agent.service.store.PooledHouseholds.Entry;
import io.hushgrid.agent.service.store.TopicBacklog;
import io.hushgrid.protocol.Reason;
import io.hushgrid.schemas.message.Ceilings;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.BadInputException;
import io.hushgrid.series.InputLimits;
import io.hushgrid.series.Wording;
import jakarta.inject.Singleton;
import java.text.Normalizer;
import java.time.Instant;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleSupplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Every change that a caller can make to an agent, by a request, a line or a record. Each is
 * checked before anything is written, so one that is refused leaves the transaction around it
 * unharmed.
 */
@Singleton
class AgentChanges {
  private static final Pattern UNFIT = Pattern.compile("[\\p{Cc}\\p{Cs}]");

  /** In kW. The database counts in whole watts. */
  private static final double WATT = 1e-3;

  private final HostedAgents hosted;
  private final PooledHouseholds households;
  private final IdMarks removed;
  private final PoolRuns runs;
  private final DeviceStore devices;
  private final CarriedDevices carried;
  private final RunNotes notes;
  private final TopicBacklog backlog;
  private final HostWrites writes;

  AgentChanges(
      HostedAgents hosted,
      PooledHouseholds households,
      HostDatabase database,
      DeviceStore devices,
      CarriedDevices carried,
      RunNotes notes,
      TopicBacklog backlog,
      HostWrites writes) {
    this.hosted = hosted;
    this.households = households;
    this.devices = devices;
    this.carried = carried;
    this.notes = notes;
    this.backlog = backlog;
    this.writes = writes;
    removed = IdMarks.removed(database);
    runs = new PoolRuns(database);
  }

  /**
   * A household as it is to be, with its devices checked. That takes long, and needs no lock.
   *
   * @param pool Null for the pool that it is in, or else the host's only one.
   * @param document Null to keep what it has.
   */
  record Wanted(
      String id, @Nullable String pool, byte @Nullable [] document, double peakKw, Horizon likely) {
    static Wanted checked(
        String id, @Nullable String pool, byte @Nullable [] document, Horizon likely) {
      return new Wanted(
          id,
          pool,
          document,
          document == null ? 0 : new PostedDevices(id, document).check(likely),
          likely);
    }
  }

  /** Adds a household or changes an agent, and says whether it was added. */
  boolean put(Wanted wanted) {
    return writes.get(
        () -> {
          boolean single = hosted.singles().containsKey(wanted.id);
          if (single && wanted.pool != null) {
            throw ChangeRefusal.conflict(
                "This agent has a key of its own; move it with 'hushgrid keys pool --move'.");
          }
          boolean added = !single && place(wanted);
          byte[] document = wanted.document;
          if (document != null) {
            carried.restate(wanted.id, wanted.likely, () -> devices.put(wanted.id, document));
          }
          backlog.scheduleChanged(wanted.id);
          return added;
        });
  }

  /** Changes an agent that is hosted, and adds none. */
  void change(Wanted wanted) {
    writes.run(
        () -> {
          requireHosted(wanted.id);
          put(wanted);
        });
  }

  private boolean place(Wanted wanted) {
    Optional<Entry> known = households.find(wanted.id);
    String pool =
        Optional.ofNullable(wanted.pool).or(() -> known.map(Entry::pool)).orElseGet(this::onlyPool);
    Optional<Entry> within = known.filter(entry -> entry.pool().equals(pool));
    if (known.isEmpty()) {
      requireFit(wanted.id);
    }
    if (within.isEmpty()) {
      requireRoom(pool);
    }
    double kw = wanted.document == null ? known.map(Entry::postedKw).orElse(0.0) : wanted.peakKw;
    requirePower(pool, kw - within.map(Entry::postedKw).orElse(0.0));
    if (within.isEmpty() || wanted.document != null) {
      requirePowerByLastRun(
          pool, kw, () -> within.isEmpty() ? 0 : presentKw(wanted.id, wanted.likely));
    }
    households.put(wanted.id, new Entry(pool, known.filter(Entry::listed).isPresent(), kw));
    return known.isEmpty();
  }

  private String onlyPool() {
    Set<String> pools = hosted.pools().keySet();
    if (pools.isEmpty()) {
      throw ChangeRefusal.conflict(
          "This host has no certified pool to add a household to; make one with 'hushgrid keys pool'.");
    }
    if (pools.size() > 1) {
      throw new BadInputException(
          "this host has several pools, so name one as pool: " + Wording.list(List.copyOf(pools)));
    }
    return pools.iterator().next();
  }

  private static void requireFit(String id) {
    if (id.isBlank()
        || id.length() > InputLimits.MAX_ID_LENGTH
        || UNFIT.matcher(id).find()
        || !Normalizer.isNormalized(id, Normalizer.Form.NFC)) {
      throw new BadInputException(
          "an id has 1 to "
              + InputLimits.MAX_ID_LENGTH
              + " characters, no control character, and its accents composed (NFC)");
    }
  }

  private void requireRoom(String pool) {
    Ceilings most =
        hosted
            .ceilingsOf(pool)
            .orElseThrow(
                () ->
                    ChangeRefusal.conflict(
                        "This host has no certified pool "
                            + Wording.quote(pool)
                            + "; GET /api/pools lists its pools."));
    if (households.sizeOf(pool).households() >= most.agents()) {
      throw ChangeRefusal.conflict(
          Reason.OVER_CEILING.label()
              + ": pool "
              + Wording.quote(pool)
              + " has the "
              + most.agents()
              + " households that it is certified for. Remove one, or have it certified with a higher --most-agents.");
    }
  }

  /**
   * A pool above its ceiling refuses every run, so one household's mistake would cost all their
   * plans.
   */
  private void requirePower(String pool, double moreKw) {
    if (moreKw > WATT && households.sizeOf(pool).postedKw() + moreKw > mostKw(pool) + WATT) {
      throw tooMuchPower(pool);
    }
  }

  /**
   * The last run also counted what was never posted: fleet files, moved agents and events. A pool
   * that was above its ceiling then has nothing to lose, and its cars still need their events.
   */
  private void requirePowerByLastRun(String pool, double kw, DoubleSupplier presentKw) {
    double roomKw = mostKw(pool) - runs.of(pool).map(PoolRuns.PoolRun::peakKw).orElse(0.0);
    if (roomKw >= 0 && kw > roomKw + WATT && kw - presentKw.getAsDouble() > roomKw + WATT) {
      throw tooMuchPower(pool);
    }
  }

  private double presentKw(String id, Horizon horizon) {
    try {
      return new Household(id, carried.devicesOf(id, horizon)).peakKw(RunConditions.of(horizon));
    } catch (BadInputException | UnusableDeviceException | WatchedFleet.UnusableException e) {
      return 0;
    }
  }

  private double mostKw(String pool) {
    return hosted.ceilingsOf(pool).map(Ceilings::kw).orElse(Double.POSITIVE_INFINITY);
  }

  private static ChangeRefusal tooMuchPower(String pool) {
    return ChangeRefusal.conflict(
        Reason.OVER_CEILING.label()
            + ": this would take pool "
            + Wording.quote(pool)
            + " past the power that it is certified for. Check the unit, or have it certified with a higher --most-kw.");
  }

  /** Forgets an agent's posted devices. */
  void forgetDevices(String id) {
    writes.run(
        () -> {
          requireHosted(id);
          devices.remove(id);
          households
              .find(id)
              .ifPresent(entry -> households.put(id, new Entry(entry.pool(), entry.listed(), 0)));
          backlog.scheduleChanged(id);
        });
  }

  /** Takes a device's event, and says whether it has added a car beside another. */
  boolean report(String id, String device, DeviceEvent event, Horizon present) {
    return writes.get(
        () -> {
          requireHosted(id);
          boolean mayRaisePower =
              event instanceof DeviceEvent.PlugIn || event instanceof DeviceEvent.Needs;
          Optional<Entry> entry = households.find(id).filter(own -> mayRaisePower);
          boolean addsACar =
              carried.report(
                  id,
                  device,
                  event,
                  present,
                  after ->
                      entry.ifPresent(
                          own -> {
                            double kw = after.peakKw(RunConditions.of(present));
                            requirePower(own.pool(), kw - own.postedKw());
                            requirePowerByLastRun(own.pool(), kw, () -> presentKw(id, present));
                          }));
          backlog.scheduleChanged(id);
          return addsACar;
        });
  }

  /**
   * Ends a car's stay, unless a station tells of that again, or too late, or of a car that is not
   * known.
   */
  void unplugIfThere(String id, String device, Instant at, Horizon present) {
    writes.run(
        () -> {
          if (carried.takesUnplug(id, device, at, present)) {
            report(id, device, new DeviceEvent.Unplug(at), present);
          }
        });
  }

  /** Takes readings, and says what became of each. */
  List<DeviceReading.Fate> read(List<DeviceReading> readings, Horizon present) {
    return writes.get(
        () -> {
          Set<String> known =
              readings.stream()
                  .map(DeviceReading::agent)
                  .distinct()
                  .filter(hosted::has)
                  .collect(Collectors.toSet());
          Iterator<DeviceReading.Fate> fates =
              carried
                  .read(
                      readings.stream().filter(one -> known.contains(one.agent())).toList(),
                      present)
                  .iterator();
          known.forEach(backlog::scheduleChanged);
          return readings.stream()
              .map(
                  one ->
                      known.contains(one.agent())
                          ? fates.next()
                          : new DeviceReading.Fate(
                              DeviceReading.Fault.UNKNOWN_AGENT,
                              "this host has no agent of this id"))
              .toList();
        });
  }

  /** Erases a household with all that it keeps, and says whether there was one. */
  boolean remove(String id) {
    return writes.get(
        () -> {
          Optional<Entry> known = households.find(id);
          if (known.isEmpty() && hosted.singles().containsKey(id)) {
            throw ChangeRefusal.conflict(
                "This agent has a key of its own, and leaves when that is revoked and deleted.");
          }
          known.ifPresent(
              entry -> {
                if (entry.listed()) {
                  removed.add(id);
                }
                households.remove(id);
                eraseFromVault(List.of(id));
                backlog.scheduleChanged(id);
              });
          return known.isPresent();
        });
  }

  /** Erases what some ids had while they were single agents. */
  void eraseFromVault(Collection<String> ids) {
    devices.eraseFromVault(ids);
    carried.eraseFromVault(ids);
    notes.eraseFromVault(ids);
  }

  /**
   * Makes single agents households of their pools, with a copy of all that they keep. No ceiling
   * stops that.
   */
  void moveIn(Map<String, String> poolsById) {
    List<String> ids =
        poolsById.keySet().stream().filter(id -> households.find(id).isEmpty()).toList();
    ids.forEach(id -> households.put(id, new Entry(requireNonNull(poolsById.get(id)), false, 0)));
    devices.shelve(ids);
    carried.shelve(ids);
    notes.shelve(ids);
  }

  private void requireHosted(String id) {
    if (!hosted.has(id)) {
      throw ChangeRefusal.unknownAgent();
    }
  }
}
