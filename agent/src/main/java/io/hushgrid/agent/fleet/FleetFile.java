package io.hushgrid.agent.fleet;

import io.hushgrid.agent.device.Household;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.BadInputException;
import io.hushgrid.series.InputLimits;
import io.hushgrid.series.TelemetryResolver;
import io.hushgrid.series.TextSource;
import io.hushgrid.series.Wording;
import io.hushgrid.series.document.Document;
import io.hushgrid.series.document.JsonLists;
import io.hushgrid.series.document.ListSize;
import io.hushgrid.series.document.Value;
import io.hushgrid.series.source.SeriesReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads agents and their devices. Every method refuses with a {@link BadInputException}. */
public final class FleetFile {
  private static final Pattern DOCUMENT = Pattern.compile("\\A\\s*\\{|(?m:^agents:)");

  private static final int MAX_DOUBTS = 20;

  /** What is wrong with single agents. No message quotes another agent. */
  public interface Troubles {
    /** Its devices are refused, and it is left out. */
    void refused(String agentId, BadInputException cause);

    /** One of its series has been made to fit the horizon. */
    void misfit(String agentId, String warning);
  }

  private FleetFile() {}

  /** Reads a fleet or a charging log, of any number of agents, one agent at a time. */
  public static Fleet read(Path file, Horizon horizon, FleetOptions options) {
    return read(file, file, horizon, options, null);
  }

  /**
   * The same for a service, which cannot choose its horizons, and must go on.
   *
   * @param content the file, or a copy that is read as if it stood in its place
   * @param troubles hears of each agent of a JSON or YAML fleet that would otherwise be refused
   */
  public static Fleet read(
      Path file, Path content, Horizon horizon, FleetOptions options, @Nullable Troubles troubles) {
    TextSource source = TextSource.of(content, options.encoding()).named(file.toString());
    Fleet fleet =
        isDocument(source, !options.columns().isEmpty() || options.maxKw() != null)
            ? readDocument(source, file, horizon, options, troubles)
            : new ChargingLog(source, horizon, options).read();
    List<String> warnings = new ArrayList<>(fleet.warnings());
    if (options.encoding() == null && source.isInAssumedCodePage()) {
      fleet.households().stream()
          .map(Household::id)
          .filter(id -> id.chars().anyMatch(c -> c > 127))
          .findFirst()
          .ifPresent(
              id ->
                  warnings.add(
                      source.name()
                          + ": not Unicode, so read as "
                          + source.charset()
                          + "; if "
                          + Wording.quote(id)
                          + " looks wrong, give --encoding"));
    }
    fleet.households().stream()
        .flatMap(
            home ->
                home.doubts().stream()
                    .map(
                        doubt ->
                            source.name() + ", agent " + Wording.plain(home.id()) + ", " + doubt))
        .limit(MAX_DOUBTS)
        .forEach(warnings::add);
    return new Fleet(fleet.file(), fleet.households(), List.copyOf(warnings), fleet.notes());
  }

  /**
   * Whether it lists agents, and not charges. JSON with no agents is a log if it is a list, or if a
   * log is expected.
   */
  static boolean isDocument(TextSource source, boolean logExpected) {
    if (source.isWorkbook()) {
      return false;
    }
    String head = source.start();
    if (JsonLists.isJson(source)
        && !head.contains("\"agents\"")
        && (logExpected || head.startsWith("["))) {
      return false;
    }
    return source.endsWith(".json")
        || source.endsWith(".yaml")
        || source.endsWith(".yml")
        || DOCUMENT.matcher(head).find();
  }

  private static Fleet readDocument(
      TextSource source,
      Path file,
      Horizon horizon,
      FleetOptions options,
      @Nullable Troubles troubles) {
    if (!options.columns().isEmpty() || options.maxKw() != null || options.rules() != null) {
      throw source.refuse(
          "--columns, --max-kw, --min-kw and --max-starts are for charging logs; leave them out");
    }
    if (!options.where().isEmpty() || options.firstDay() != null) {
      throw source.refuse("--where and --shift-from are for charging logs; leave them out");
    }
    String tooMany =
        "more than the limit of " + InputLimits.MAX_AGENTS + " agents; divide the fleet";
    if (ListSize.exceeds(source, "agents", InputLimits.MAX_AGENTS)) {
      throw source.refuse(tooMany);
    }
    SeriesReader series = new SeriesReader(horizon, null, file, TelemetryResolver.NONE);
    DeviceEntries devices =
        new DeviceEntries(
            series, horizon, Objects.requireNonNullElse(options.zone(), horizon.zone()));
    List<Household> households = new ArrayList<>();
    Map<String, Integer> lines = new HashMap<>();
    Consumer<Value> readAgent =
        entry -> {
          Value named = DeviceEntries.allow(entry, "id", "node", "pool").get("id");
          String id = named.id();
          Integer earlier = lines.put(id, named.line());
          if (earlier != null) {
            throw named.refuse(
                "duplicate id "
                    + Wording.quote(id)
                    + ", first on line "
                    + earlier
                    + "; give each agent its own");
          }
          if (lines.size() > InputLimits.MAX_AGENTS) {
            throw entry.refuse(tooMany);
          }
          Value own = entry.of("agent " + Wording.plain(id));
          if (troubles == null) {
            households.add(devices.read(id, own, null));
            return;
          }
          try {
            households.add(devices.read(id, own, misfit -> troubles.misfit(id, misfit)));
          } catch (BadInputException e) {
            troubles.refused(id, e);
          }
        };
    Document.read(source, "agents", readAgent)
        .allow("agents")
        .get("agents")
        .items()
        .forEach(readAgent);
    return new Fleet(source.name(), List.copyOf(households), series.warnings(), series.notes());
  }
}
