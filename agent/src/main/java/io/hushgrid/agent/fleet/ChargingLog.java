package io.hushgrid.agent.fleet;

import static java.util.Objects.requireNonNull;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.ev.ChargerRules;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.agent.flex.UnusableDeviceException;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.BadInputException;
import io.hushgrid.series.Choices;
import io.hushgrid.series.InputLimits;
import io.hushgrid.series.Quantity;
import io.hushgrid.series.TextSource;
import io.hushgrid.series.Wording;
import io.hushgrid.series.table.Numbers;
import io.hushgrid.series.table.Row;
import io.hushgrid.series.table.Table;
import io.hushgrid.series.time.DateOrder;
import io.hushgrid.series.time.Dates;
import io.hushgrid.series.time.Stamp;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Reads a table of EV charges, in two passes: the first settles how dates and numbers are written,
 * and the second keeps the charges that overlap the horizon.
 */
final class ChargingLog {
  private static final int MAX_WARNINGS = 200;

  /** No car takes so many kWh, so a log that has no unit is then likely in Wh. */
  private static final double DOUBTFUL_KWH = 1000;

  private final Choices choices;
  private final Table table;
  private final LogSelection selection;
  private final Horizon horizon;
  private final FleetOptions options;
  private final int agentColumn;
  private final LogColumns.Time arrivals;
  private final LogColumns.Time departures;
  private final LogAmount energy;
  private final LogAmount power;

  private final Map<String, List<Device>> agents = new LinkedHashMap<>();
  private final Map<String, Set<String>> nodes = new HashMap<>();
  private final Map<String, Set<String>> pools = new HashMap<>();
  private final int nodeColumn;
  private final int poolColumn;

  private long rows;
  private long skipped;
  private long outside;

  private boolean ownZones = true;
  private Instant earliest = Instant.MAX;
  private Instant latest = Instant.MIN;

  ChargingLog(TextSource source, Horizon horizon, FleetOptions options) {
    Double maxKw = options.maxKw();
    if (maxKw != null && !(maxKw > 0 && maxKw <= InputLimits.MAX_MAGNITUDE)) {
      throw new BadInputException(
          "--max-kw: found " + Wording.number(maxKw) + "; give a power above 0, such as 7.4");
    }
    this.horizon = horizon;
    this.options = options;
    choices = new Choices(source.name(), MAX_WARNINGS, "warnings");
    LogColumns columns = new LogColumns(source, options, horizon.zone(), choices);
    table = columns.table();
    selection = new LogSelection(table, options, horizon);
    agentColumn = columns.column("agent");
    arrivals = columns.time("arrival");
    departures = columns.time("departure");
    nodeColumn = table.header().find("node").stream().findFirst().orElse(-1);
    poolColumn = table.header().find("pool").stream().findFirst().orElse(-1);
    int energyColumn = columns.column("energyKwh");
    int powerColumn = columns.power();
    energy = new LogAmount(table, energyColumn, Quantity.ENERGY, options);
    power = new LogAmount(table, powerColumn, Quantity.POWER, options);
  }

  Fleet read() {
    Dates dates = new Dates(table.name());
    table.forEachRow(row -> see(row, dates));
    selection.requireSome();
    if (!selection.keepsWeekdays()) {
      choices.fault(
          1,
          "--shift-from moves the charges to other weekdays; give a day of the same weekday as the horizon's first");
    }
    DateOrder order =
        dates.settle(
            options.dateOrder(), "give --date-order day-first or --date-order month-first");
    table.forEachRow(row -> take(row, order));
    if (rows > 0 && skipped == rows) {
      throw new BadInputException(
          choices.warnings().get(0) + "; no row can be used, so mend the file or check --columns");
    }

    List<Household> households = agents.keySet().stream().map(this::household).toList();
    return new Fleet(table.name(), households, choices.warnings(), notes());
  }

  private Household household(String id) {
    String node = String.join(" and ", nodes.getOrDefault(id, Set.of()));
    Set<String> pool = pools.getOrDefault(id, Set.of());
    if (pool.size() > 1) {
      throw BadInputException.in(
          table.name() + ", agent " + Wording.plain(id),
          "its rows name the pools "
              + Wording.list(List.copyOf(pool))
              + "; an agent is in one pool");
    }
    Household household =
        new Household(id, List.copyOf(requireNonNull(agents.get(id))), node, String.join("", pool));
    try {
      household.check(horizon);
    } catch (UnusableDeviceException e) {
      String device = ", agent " + Wording.plain(id) + ", device " + Wording.plain(e.deviceId());
      throw new BadInputException(table.name() + device + ", " + e.field() + ": " + e.mend(), e);
    }
    return household;
  }

  private void note(Map<String, Set<String>> byAgent, Row row, int column) {
    if (!row.cell(column).isEmpty()) {
      byAgent.computeIfAbsent(row.cell(agentColumn), id -> new TreeSet<>()).add(row.cell(column));
    }
  }

  private void see(Row row, Dates dates) {
    if (!selection.takes(row) || row.fault() != null) {
      return;
    }
    energy.see(row);
    power.see(row);
    for (LogColumns.Time time : List.of(arrivals, departures)) {
      Stamp stamp = time.stamp(row);
      if (stamp != null) {
        dates.see(stamp, row.line(), time.text(row));
        ownZones &= stamp.zone() != null;
      }
    }
  }

  private void take(Row row, DateOrder order) {
    if (!selection.takes(row)) {
      return;
    }
    rows++;
    Instant arrival = instant(row, arrivals, order);
    Instant departure = instant(row, departures, order);
    String fault = fault(row, arrival, departure);
    if (fault != null || arrival == null || departure == null) {
      skipped++;
      choices.fault(row.line(), "skipped: " + fault);
      return;
    }
    earliest = arrival.isBefore(earliest) ? arrival : earliest;
    latest = departure.isAfter(latest) ? departure : latest;
    if (!arrival.isBefore(horizon.end()) || !departure.isAfter(horizon.start())) {
      outside++;
      return;
    }
    if (LongStay.is(arrival, departure) && !acceptsLongStay(row, order)) {
      skipped++;
      return;
    }
    if (energy.lacksUnit(row) && energy.read(row) > DOUBTFUL_KWH) {
      choices.fault(
          row.line(),
          Wording.number(energy.read(row))
              + " is taken as kWh; if it is not, add the unit to its header");
    }
    List<Device> devices = agents.computeIfAbsent(row.cell(agentColumn), id -> new ArrayList<>(1));
    if (agents.size() > InputLimits.MAX_AGENTS || devices.size() == InputLimits.MAX_DEVICES) {
      throw table.refuse(
          row,
          "beyond the limit of "
              + InputLimits.MAX_AGENTS
              + " agents or "
              + InputLimits.MAX_DEVICES
              + " charges for one agent; divide the fleet");
    }
    double maxKw = power.isMissing(row) ? requireNonNull(options.maxKw()) : power.read(row);
    ChargerRules rules = options.rules();
    devices.add(
        new Ev(
            Integer.toString(devices.size() + 1),
            arrival,
            departure,
            energy.read(row),
            maxKw,
            null,
            rules == null ? null : rules.upTo(maxKw)));
    note(nodes, row, nodeColumn);
    note(pools, row, poolColumn);
  }

  private boolean acceptsLongStay(Row row, DateOrder order) {
    LocalDateTime from = requireNonNull(requireNonNull(arrivals.stamp(row)).local(order));
    LocalDateTime to = requireNonNull(requireNonNull(departures.stamp(row)).local(order));
    boolean swapped = LongStay.comesFromSwappedDates(from, to);
    String stay = "a stay of " + Duration.between(from, to).toDays() + " days";
    choices.fault(
        row.line(),
        swapped
            ? "skipped: " + stay + ", in whose dates day and month seem to be swapped; mend them"
            : stay + " is planned as it stands; check its dates");
    return !swapped;
  }

  private @Nullable String fault(Row row, @Nullable Instant arrival, @Nullable Instant departure) {
    String agent = row.cell(agentColumn);
    if (row.fault() != null) {
      return row.fault();
    }
    if (agent.isEmpty() || agent.length() > InputLimits.MAX_ID_LENGTH) {
      return "no agent name of 1 to " + InputLimits.MAX_ID_LENGTH + " characters";
    }
    if (arrival == null || departure == null) {
      String field = arrival == null ? "arrival" : "departure";
      String text = (arrival == null ? arrivals : departures).text(row).strip();
      return Numbers.isMissing(text)
          ? "no " + field
          : field + " " + Wording.quote(text) + " is not a time such as 2024-05-12 18:30";
    }
    if (!departure.isAfter(arrival)) {
      return "the departure is not after the arrival";
    }
    String fault = energy.fault(row, "energyKwh");
    return fault != null || (power.isMissing(row) && options.maxKw() != null)
        ? fault
        : power.fault(row, "maxKw");
  }

  private @Nullable Instant instant(Row row, LogColumns.Time time, DateOrder order) {
    Stamp stamp = time.stamp(row);
    LocalDateTime local = stamp == null ? null : stamp.local(order);
    if (stamp == null || local == null) {
      return null;
    }
    ZoneId zone = Objects.requireNonNullElse(stamp.zone(), time.zones().zone(row));
    if (zone.getRules().getValidOffsets(local).isEmpty()) {
      choices.fault(
          row.line(),
          local
              + " does not exist in "
              + zone
              + " and is read as "
              + local.atZone(zone).toOffsetDateTime()
              + "; check --fleet-zone");
    }
    return selection.moved(local.atZone(zone).toInstant());
  }

  private List<String> notes() {

    String span =
        rows == skipped
            ? ""
            : "; charges from " + horizon.format(earliest) + " to " + horizon.format(latest);
    return List.of(
        "read as "
            + table.describe()
            + choices.all().stream().map(choice -> "; " + choice).collect(Collectors.joining()),
        "agent "
            + table.quoted(agentColumn)
            + ", arrival "
            + Wording.quote(arrivals.name())
            + ", departure "
            + Wording.quote(departures.name())
            + (ownZones ? " with their offsets" : arrivals.zones().describe())
            + ", energy "
            + energy.describe()
            + ", power "
            + (power.isAbsent() ? "from --max-kw" : power.describe()),
        rows
            + " rows: "
            + (rows - skipped - outside)
            + " used, "
            + outside
            + " outside the horizon, "
            + skipped
            + " skipped"
            + span);
  }
}
