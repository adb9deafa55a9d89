package io.hushgrid.system.service;

import static org.assertj.core.api.Assertions.assertThat;

import io.hushgrid.cli.deploy.ChildProcess;
import io.hushgrid.cli.deploy.LocalSite;
import io.hushgrid.cli.deploy.Service;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;

/** The suite on the broker of {@code up}, which is a process too and so can be killed. */
class EmbeddedBrokerIT extends DeploymentSuite {
  private final int port = ChildProcess.freePort(0).orElseThrow();
  private Path folder;
  private ChildProcess broker;

  @Override
  Deployment deploy(Path folder) throws Exception {
    this.folder = folder;
    return new Deployment(folder, startBroker(), Map.of());
  }

  private String startBroker() throws Exception {
    broker =
        ChildProcess.start(
            "broker",
            Service.brokerCommand(folder.resolve("broker"), port),
            folder.resolve("logs/broker.log"));
    String address = "127.0.0.1:" + port;
    LocalSite.awaitBroker(broker, address);
    return address;
  }

  @AfterAll
  void killBroker() throws InterruptedException {
    broker.process().destroyForcibly().waitFor();
  }

  @Test
  @Order(7)
  void aRunOutlivesABrokerThatIsKilledInEveryPhase() {
    strikeInEveryPhase(this::killBroker, this::startBroker);
  }

  @Test
  @Order(20)
  void theBrokerStopsOnASignalAndSchedulesAreStillServed() throws Exception {
    // Unlike the process's own method, this leaves its input open.
    broker.process().toHandle().destroy();
    broker.process().waitFor();
    assertThat(Files.readString(broker.log()))
        .contains("Stopping on a signal")
        .doesNotContain("before it had cleaned up");

    ServiceProcess agent = site.agents.get(0);
    assertThat(agent.statusOf("/q/health/ready", "")).isEqualTo(503);
    assertThat(agent.statusOf("/q/health/live", "")).isEqualTo(200);
    assertThat(agent.get("/api/agents/household-0/schedule").get("basis").asText())
        .isEqualTo("adopted");
  }

  @Test
  @Order(21)
  void aClientIsWarnedOfAPassedFuseAndOfASecondCar() throws Exception {
    ServiceProcess agent = site.agents.get(0);
    Files.writeString(
        Path.of(agent.settings.get("hushgrid.agent.fleet")),
        """
        {"agents": [{"id": "household-2", "importLimitKw": 7, "devices": []}]}
        """);
    String devices = "/api/agents/household-2/devices/";
    String plugIn = "{\"type\": \"plug-in\", \"energyKwh\": 14, \"maxKw\": 11}";

    assertThat(warningOf(agent, "POST", devices + "guest/events", plugIn)).isEmpty();
    assertThat(warningOf(agent, "GET", devices + "guest/charging-profile", "")).isEmpty();
    // 14 A on three phases of 230 V is 9.66 kW.
    assertThat(warningOf(agent, "GET", devices + "guest/charging-profile?minAmps=14", ""))
        .contains("pass the agent's fuse by 2.7 kW");
    assertThat(warningOf(agent, "POST", devices + "gust/events", plugIn)).contains("mistyped");
  }

  private static String warningOf(ServiceProcess agent, String method, String path, String body)
      throws Exception {
    HttpResponse<String> answer = agent.call(method, path, ServiceProcess.TOKEN, body);
    assertThat(answer.statusCode()).as(answer.body()).isIn(200, 204);
    return answer.headers().firstValue("Hushgrid-Warning").orElse("");
  }
}
