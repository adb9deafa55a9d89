package io.hushgrid.system.service;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.hushgrid.cli.deploy.Service;
import io.hushgrid.local.broker.EmbeddedBroker;
import io.hushgrid.schemas.message.Ceilings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/**
 * The time that a host takes to restart with many households, beside that of an empty one. {@code
 * -Dhost.households=1000000} turns it on. It prints the times, which are for a person to judge.
 */
@EnabledIfSystemProperty(named = "host.households", matches = "\\d+")
class HostRestartIT {
  private static final int HOUSEHOLDS = Integer.getInteger("host.households", 0);
  private static final int PER_REQUEST = 40_000;

  @TempDir Path folder;

  @Test
  void aHostHasAllItsHouseholdsAfterAKill() throws Exception {
    try (EmbeddedBroker broker = EmbeddedBroker.temporary(Map.of());
        OneHostSite site =
            new OneHostSite(
                folder, broker.bootstrapServers(), new Ceilings(HOUSEHOLDS, 11.0 * HOUSEHOLDS))) {
      ServiceProcess host = site.start(Service.AGENT, Map.of());
      host.awaitReady();
      double empty = restartSeconds(host);
      long began = System.nanoTime();
      for (int first = 0; first < HOUSEHOLDS; first += PER_REQUEST) {
        assertThat(
                OneHostSite.load(host, first, Math.min(HOUSEHOLDS, first + PER_REQUEST))
                    .get("refused"))
            .isEmpty();
      }
      double loading = secondsSince(began);
      double full = restartSeconds(host);
      System.out.printf(
          Locale.ROOT,
          "# %d households: loaded in %.1f s, %d MiB on disk%n# ready after a kill: %.1f s, and %.1f s when empty%n",
          HOUSEHOLDS,
          loading,
          Files.size(Path.of(host.settings.get("hushgrid.data"), "pools", "host.db")) >> 20,
          full,
          empty);

      JsonNode last = host.get("/api/agents?offset=" + (HOUSEHOLDS - 1));
      assertThat(last.get("total").asInt()).isEqualTo(HOUSEHOLDS);
      assertThat(last.get("agents")).hasSize(1);
      assertThat(host.text("/api/agents/household-" + (HOUSEHOLDS - 1) + "/devices"))
          .contains("energyKwh");
    }
  }

  private static double restartSeconds(ServiceProcess host) throws Exception {
    host.kill();
    long began = System.nanoTime();
    host.start().awaitReady();
    return secondsSince(began);
  }

  private static double secondsSince(long nanos) {
    return (System.nanoTime() - nanos) / 1e9;
  }
}
