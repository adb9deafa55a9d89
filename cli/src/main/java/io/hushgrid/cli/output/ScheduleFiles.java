package io.hushgrid.cli.output;

import io.hushgrid.agent.device.Statement;
import io.hushgrid.agent.flex.DeviceSchedule;
import io.hushgrid.agent.flex.Shortfall;
import io.hushgrid.agent.host.AgentSchedule;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.CsvOutput;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The files that name agents. They come from the agents' side, never from the operator. */
public final class ScheduleFiles {
  /** Less than this is written as 0. */
  public static final double NOTHING_KW = 5e-10;

  private ScheduleFiles() {}

  /** Writes each device's power in each period in which it has any. */
  public static void writeSchedules(List<AgentSchedule> agents, Horizon horizon, Path file)
      throws IOException {
    List<String> starts =
        IntStream.range(0, horizon.periods())
            .mapToObj(t -> horizon.format(horizon.startOf(t)))
            .toList();
    try (CsvOutput csv = CsvOutput.open(file, "agent", "device", "start", "kw")) {
      for (AgentSchedule agent : agents) {
        for (DeviceSchedule device : agent.devices()) {
          for (int t = 0; t < horizon.periods(); t++) {
            if (Math.abs(device.kw()[t]) > NOTHING_KW) {
              csv.row(agent.agentId(), device.device(), starts.get(t), device.kw()[t]);
            }
          }
        }
      }
    }
  }

  /** Writes what each household with a tariff pays and is owed, unless there is none. */
  public static void writeStatements(Map<String, Statement> byAgent, Path file) throws IOException {
    if (!byAgent.isEmpty()) {
      try (CsvOutput csv = CsvOutput.open(file, Statement.COLUMNS.toArray(String[]::new))) {
        for (Map.Entry<String, Statement> own : byAgent.entrySet()) {
          csv.row(own.getValue().row(own.getKey()));
        }
      }
    }
  }

  /** Writes the targets that are out of reach, unless there are none, and returns their number. */
  public static int writeShortfalls(List<AgentSchedule> agents, Path file) throws IOException {
    List<Shortfall> all = agents.stream().flatMap(agent -> agent.shortfalls().stream()).toList();
    if (!all.isEmpty()) {
      try (CsvOutput csv = CsvOutput.open(file, "agent", "device", "target", "shortfallKwh")) {
        for (AgentSchedule agent : agents) {
          for (Shortfall shortfall : agent.shortfalls()) {
            csv.row(agent.agentId(), shortfall.device(), shortfall.what(), shortfall.kwh());
          }
        }
      }
    }
    return (int) all.stream().filter(shortfall -> !shortfall.isOfMethod()).count();
  }
}
