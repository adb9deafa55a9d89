package io.hushgrid.system.service;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.hushgrid.agent.device.Household;
import io.hushgrid.bench.InstanceFiles;
import io.hushgrid.problems.Instance;
import io.hushgrid.protocol.identity.ThrowAwayKeys;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A site with two hosts of gateways, whose devices come from fleet files. */
final class Deployment extends Site {
  static final int AGENTS = 16;

  /** Makes keys and topics, and starts nothing. Every service gets the extra settings. */
  Deployment(Path folder, String bootstrapServers, Map<String, String> extra) throws Exception {
    super(folder, bootstrapServers, keysIn(folder), extra);
    for (int host = 0; host < 2; host++) {
      Path fleet = Files.writeString(fleetOf(host), "{\"agents\": []}");
      addHost(host).settings.put("hushgrid.agent.fleet", fleet.toString());
    }
  }

  /** Blocks of four, dealt at random, so that block-mates live in different processes. */
  private static ThrowAwayKeys keysIn(Path folder) {
    return ThrowAwayKeys.create(
        folder.resolve("keys"), List.of(idsOf(0), idsOf(1), List.of("guest")), 4);
  }

  static List<String> idsOf(int host) {
    return IntStream.range(0, AGENTS)
        .filter(n -> n % 2 == host)
        .mapToObj(n -> "household-" + n)
        .toList();
  }

  /** Gives each agent process its half of the fleet, posts the grid, and gives the run's id. */
  String post(Instance instance, ServiceProcess to) throws Exception {
    return post(instance, to, "");
  }

  String post(Instance instance, ServiceProcess to, String query) throws Exception {
    for (int host = 0; host < 2; host++) {
      List<Household> half = new ArrayList<>();
      for (String id : idsOf(host)) {
        half.add(new Household(id, instance.households().get(2 * half.size() + host).devices()));
      }
      InstanceFiles.writeFleet(new Instance(instance.grid(), half), fleetOf(host));
    }
    Path grid = folder.resolve("grid.json");
    InstanceFiles.writeGrid(instance, grid);
    return post(Files.readString(grid), to, query);
  }

  /** The sum of every agent's schedule, once each has adopted this run's plan. */
  double[] adoptedKw(String runId, int periods) throws Exception {
    double[] total = new double[periods];
    for (int host = 0; host < 2; host++) {
      ServiceProcess process = agents.get(host);
      for (String id : idsOf(host)) {
        String path = "/api/agents/" + id + "/schedule";
        ServiceProcess.until(
            id + " adopts the plan", () -> process.get(path).path("runId").asText().equals(runId));
        JsonNode schedule = process.get(path);
        assertThat(schedule.get("basis").asText()).isEqualTo("adopted");
        for (JsonNode device : schedule.get("devices")) {
          Arrays.setAll(total, t -> total[t] + device.get("kw").get(t).asDouble());
        }
      }
    }
    return total;
  }

  private Path fleetOf(int host) {
    return folder.resolve("fleet-" + host + ".json");
  }
}
