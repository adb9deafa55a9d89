package io.hushgrid.agent.billing;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.RunConditions;
import io.hushgrid.agent.device.Statement;
import io.hushgrid.agent.flex.DeviceSchedule;
import io.hushgrid.agent.host.AgentSchedule;
import io.hushgrid.agent.host.BlobFormat;
import io.hushgrid.agent.host.Vault;
import io.hushgrid.agent.rolling.AgentShelf;
import io.hushgrid.agent.rolling.StoredByAgent;
import io.hushgrid.schemas.message.Horizon;
import java.time.Instant;
import java.time.InstantSource;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The accounts of a host's households that have a tariff. One thread at a time may use it. */
public final class HomeAccounts {
  private static final BlobFormat<AllAccounts> FORMAT =
      new BlobFormat<>(AllAccounts.class, "accounts", 1);
  private static final int DAYS_KEPT = 400;

  record AllAccounts(List<HomeAccount> agents) {}

  record HomeAccount(String agentId, List<BookedDay> days, List<FollowedPlan> open) {
    /** The same, with the periods that are over booked. */
    HomeAccount at(Instant now) {
      NavigableMap<Long, BookedDay> byDay = new TreeMap<>();
      Stream.concat(days.stream(), open.stream().flatMap(plan -> plan.pastDays(now).stream()))
          .forEach(day -> byDay.merge(day.day(), day, BookedDay::plus));
      return new HomeAccount(
          agentId,
          List.copyOf(
              byDay
                  .tailMap(LocalDate.ofInstant(now, ZoneOffset.UTC).toEpochDay() - DAYS_KEPT)
                  .values()),
          open.stream().map(plan -> plan.after(now)).filter(FollowedPlan::isOpen).toList());
    }
  }

  private final StoredByAgent<AllAccounts, HomeAccount> stored;
  private final InstantSource clock;

  /** Keeps them in a vault, and those of pools' households on a shelf. */
  public HomeAccounts(Vault vault, AgentShelf shelf, InstantSource clock) {
    this.clock = clock;
    stored =
        new StoredByAgent<>(
            vault,
            shelf,
            FORMAT,
            64,
            blob -> blob.agents.stream().collect(Collectors.groupingBy(HomeAccount::agentId)),
            lists -> new AllAccounts(lists.values().stream().flatMap(List::stream).toList()));
  }

  /**
   * Takes note of a plan, and books what has been followed until now. Hearing of one again books
   * nothing twice.
   *
   * @param planned each agent's devices as the run had them
   */
  public void adopted(
      RunConditions run, List<AgentSchedule> schedules, Map<String, List<Device>> planned) {
    Horizon horizon = run.horizon();
    Instant now = clock.instant();
    Instant from = Collections.max(List.of(now, horizon.start()));
    Map<String, List<HomeAccount>> changed = new HashMap<>();
    for (AgentSchedule schedule :
        from.isBefore(horizon.end()) ? schedules : List.<AgentSchedule>of()) {
      String id = schedule.agentId();
      List<Device> devices = planned.getOrDefault(id, List.of());
      HomeAccount before = of(id).orElse(new HomeAccount(id, List.of(), List.of()));
      List<FollowedPlan> open = new ArrayList<>();
      before.open.stream()
          .flatMap(plan -> plan.replacedBetween(from, horizon.end()))
          .forEach(open::add);
      if (new Household(id, devices).bill(horizon).isPresent()) {
        open.add(
            new FollowedPlan(
                horizon,
                run.shortfallPricePerKwh(),
                run.paced(),
                devices,
                schedule.devices().stream().map(DeviceSchedule::kw).toArray(double[][]::new),
                from,
                horizon.end()));
      }
      if (!open.isEmpty()) {
        changed.put(id, List.of(new HomeAccount(id, before.days, open).at(now)));
      }
    }
    stored.put(changed);
  }

  /**
   * What an agent's days from one date until another come to, so far; empty if it has had no
   * tariff.
   */
  public Optional<Statement> statementOf(String agentId, LocalDate from, LocalDate until) {
    return of(agentId)
        .map(
            account ->
                account.at(clock.instant()).days.stream()
                    .filter(day -> day.day() >= from.toEpochDay() && day.day() < until.toEpochDay())
                    .reduce(new BookedDay(0, 0, 0), BookedDay::plus))
        .map(sum -> new Statement(sum.bill(), sum.bill() - sum.compensation(), sum.compensation()));
  }

  private Optional<HomeAccount> of(String agentId) {
    return stored.of(agentId).stream().findAny();
  }

  /** Copies to the shelf those of single agents that move into a pool. */
  public void shelve(Collection<String> agentIds) {
    stored.shelve(agentIds);
  }

  /** Erases those that some agents had while they were single. */
  public void eraseFromVault(Collection<String> agentIds) {
    stored.eraseFromVault(agentIds);
  }
}
