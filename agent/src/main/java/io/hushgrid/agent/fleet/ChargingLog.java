package io.hushgrid.agent.fleet;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Ev;
import io.hushgrid.agent.device.Household;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.BadInputException;
import io.hushgrid.series.TextSource;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Reads a CSV list of EV charges. */
final class ChargingLog {
  private ChargingLog() {}

  static Fleet read(TextSource source, Horizon horizon) {
    Map<String, List<Device>> agents = new LinkedHashMap<>();
    try (CSVParser rows = CSVFormat.DEFAULT.builder().setHeader().get().parse(source.open())) {
      for (CSVRecord row : rows) {
        Instant arrival = OffsetDateTime.parse(row.get("arrival")).toInstant();
        Instant departure = OffsetDateTime.parse(row.get("departure")).toInstant();
        if (arrival.isBefore(horizon.end()) && departure.isAfter(horizon.start())) {
          List<Device> devices = agents.computeIfAbsent(row.get("agent"), id -> new ArrayList<>());
          devices.add(
              new Ev(
                  Integer.toString(devices.size() + 1),
                  arrival,
                  departure,
                  Double.parseDouble(row.get("energyKwh")),
                  Double.parseDouble(row.get("maxKw"))));
        }
      }
    } catch (IOException e) {
      throw source.unreadable(e);
    } catch (IllegalArgumentException | DateTimeException e) {
      throw new BadInputException(source.name() + ": " + e.getMessage(), e);
    }
    List<Household> households = new ArrayList<>();
    agents.forEach((id, devices) -> households.add(new Household(id, devices)));
    return new Fleet(source.name(), households, List.of(), List.of());
  }
}
