package io.hushgrid.cli.deploy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.hushgrid.agent.device.Household;
import io.hushgrid.bench.InstanceFiles;
import io.hushgrid.problems.Instance;
import io.hushgrid.problems.Neighbourhood;
import io.hushgrid.schemas.message.Horizon;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZonedDateTime;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The homes of {@code up}, on today's clock. As in the dashboard's examples, there are 40, and
 * their day begins at the next noon. Hot water is a file of several days, so any near horizon
 * works.
 */
final class DemoFleet {
  private static final int HOMES = 40;
  private static final int DAYS_BEFORE = 4;
  private static final int DAYS_AFTER = 5;
  private static final String HOT_WATER = "hot-water.csv";
  private static final ObjectMapper JSON = new ObjectMapper();

  private final Path folder;
  private final Instance street = Neighbourhood.generate(HOMES, 1, Instance.DEFAULT_DAY, false);
  private Instant writtenFor = Instant.MIN;

  DemoFleet(Path folder) {
    this.folder = folder;
  }

  List<String> ids() {
    return street.households().stream().map(Household::id).toList();
  }

  Path file() {
    return folder.resolve("fleet.json");
  }

  /** Writes the files, unless they already hold the day that begins at the next noon. */
  void keepUpWith(ZonedDateTime now) throws IOException {
    ZonedDateTime today = now.with(LocalTime.NOON);
    Instant noon = (today.isAfter(now) ? today : today.plusDays(1)).toInstant();
    if (noon.equals(writtenFor)) {
      return;
    }
    Path draft = Files.createDirectories(folder).resolve("draft");
    InstanceFiles.writeFleet(street, draft);
    JsonNode fleet = JSON.readTree(draft.toFile());
    Duration shift = Duration.between(street.grid().horizon().start(), noon);
    Map<String, JsonNode> hotWater = new LinkedHashMap<>();
    for (JsonNode home : fleet.get("agents")) {
      for (JsonNode entry : home.get("devices")) {
        ObjectNode device = (ObjectNode) entry;
        for (String time : List.of("arrival", "departure")) {
          if (device.has(time)) {
            device.put(
                time, OffsetDateTime.parse(device.get(time).asText()).plus(shift).toString());
          }
        }
        if (device.has("drawKwh")) {
          String column = home.get("id").asText() + " (kWh)";
          hotWater.put(column, device.get("drawKwh"));
          device.putObject("drawKwh").put("file", HOT_WATER).put("column", column);
        }
      }
    }
    replace(folder.resolve(HOT_WATER), table(hotWater, noon), draft);
    replace(file(), fleet.toPrettyString() + "\n", draft);
    writtenFor = noon;
  }

  private String table(Map<String, JsonNode> hotWater, Instant noon) {
    Horizon day = street.grid().horizon();
    StringBuilder table = new StringBuilder("start," + String.join(",", hotWater.keySet()) + "\n");
    for (int t = -DAYS_BEFORE * day.periods(); t < DAYS_AFTER * day.periods(); t++) {
      table.append(noon.plus(day.step().multipliedBy(t)));
      for (JsonNode series : hotWater.values()) {
        table.append(',').append(series.get(Math.floorMod(t, day.periods())).asDouble());
      }
      table.append('\n');
    }
    return table.toString();
  }

  /** The agent service may read at any moment, and must never see half a file. */
  private static void replace(Path file, String text, Path draft) throws IOException {
    Files.writeString(draft, text);
    Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
  }
}
