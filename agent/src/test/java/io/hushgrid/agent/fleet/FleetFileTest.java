package io.hushgrid.agent.fleet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.ev.Ev;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.BadInputException;
import io.hushgrid.series.InputLimits;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FleetFileTest {
  private static final Horizon HORIZON =
      new Horizon(Instant.parse("2024-05-13T00:00:00Z"), Duration.ofHours(12), 2, ZoneOffset.UTC);

  @TempDir Path directory;

  private Fleet read(String name, String text, FleetOptions options) throws IOException {
    return FleetFile.read(Files.writeString(directory.resolve(name), text), HORIZON, options);
  }

  private static FleetOptions options(Map<String, String> columns, double maxKw, ZoneId zone) {
    return new FleetOptions(columns, maxKw, zone, null, null, null, null, null);
  }

  private Household home(String devices) throws IOException {
    String fleet = "agents: [{id: home, devices: " + devices + "}]";
    return read("fleet.yaml", fleet, FleetOptions.NONE).households().get(0);
  }

  @Test
  void postedDevicesCannotNameAFile() {
    byte[] devices =
        "[{type: flexible, maxKw: {file: x.csv}, energyKwh: 1}]".getBytes(StandardCharsets.UTF_8);
    assertThatThrownBy(() -> new PostedDevices("home", devices).check(HORIZON))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("device 1", "cannot name a file");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{type: flexible, minKw: [0, 2], maxKw: 1, energyKwh: 1}|minKw: 2 is above maxKw",
        "{type: batery}|did you mean \"battery\"",
        "{type: ev, arrival: 2024-05-13T10:00, departure: 2024-05-13T09:00, energyKwh: 1, maxKw: 1}|departure",
        "{type: battery, chargeKw: 1, dischargeKw: 1, chargeEfficiency: 95, capacityKwh: 1, initialKwh: 0}|chargeEfficiency",
        "{type: polyhedron, a: [[1, 1]], b: [1]}|bound",
        "{type: heatPump, maxKw: 2, cop: 0, outdoorC: 5, lossKwPerK: 0.2, capacityKwhPerK: 8, initialC: 21, minC: 20, maxC: 23}|cop",
        "{type: heatPump, maxKw: 2, cop: 3, outdoorC: 5, lossKwPerK: 0.2, capacityKwhPerK: 8, initialC: 21, minC: 23, maxC: 20}|minC: 23 is above maxC",
        "{type: heatPump, maxKw: 2, cop: 3, outdoorC: 278, lossKwPerK: 0.2, capacityKwhPerK: 8, initialC: 21, minC: 20, maxC: 23}|degrees Celsius",
        "{type: appliance, profileKw: [2, 1], earliest: 2024-05-13T00:00, latest: 2024-05-13T12:00}|the run takes 1440 minutes",
        "{type: ev, arrival: 2024-05-13T08:00, departure: 2024-05-13T09:00, energyKwh: 1, maxKw: 1, minKw: 2}|minKw",
        "{type: ev, arrival: 2024-05-13T08:00, departure: 2024-05-13T09:00, energyKwh: 1, maxKw: 1, maxStarts: 0}|a whole number from 1",
        "{type: ev, arrival: 2024-05-13T08:00, departure: 2024-05-13T09:00, energyKwh: 1, maxKw: 1, dischargeKw: 1}|capacityKwh"
      })
  void aRefusalNamesTheAgentAndTheCause(String device, String cause) {
    assertThatThrownBy(() -> home("[" + device + "]"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("agent home", "device 1", cause);
  }

  @Test
  void aTargetOutOfReachIsNotRefused() throws IOException {
    Household home =
        home(
            "[{type: flexible, maxKw: 1, energyKwh: 99}, {type: waterHeater, maxKw: 1, capacityKwh: 5, initialKwh: 0, minKwh: 2, finalKwh: 6}]");
    assertThat(home.devices()).extracting(Device::id).containsExactly("1", "2");
  }

  @Test
  void refusesDuplicateIdsAndLoneAgents() throws IOException {
    String one = "agents:\n- {id: a, devices: []}\n";
    assertThatThrownBy(() -> read("f.yaml", one + "- {id: a, devices: []}", FleetOptions.NONE))
        .hasMessageContainingAll("line 3", "duplicate id");
    assertThatThrownBy(read("f.yaml", one, FleetOptions.NONE)::requireAtLeastTwoAgents)
        .hasMessageContaining("two agents");
  }

  @Test
  void agentsBeyondTheLimitAreRefused() {
    String fleet =
        IntStream.rangeClosed(0, InputLimits.MAX_AGENTS)
            .mapToObj(id -> "{\"id\":\"" + id + "\",\"devices\":[]}")
            .collect(Collectors.joining(",\n", "{\"agents\":[", "]}"));
    assertThatThrownBy(() -> read("f.json", fleet, FleetOptions.NONE))
        .hasMessageContaining("limit of 1000000 agents");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "arrival,from,departure,to|2024-05-13T00:00:00,08:00,2024-05-13T00:00:00,10:00",
        "arrival,Start Time Zone,departure,End Time Zone|5/13/2024 1:00,PDT,5/13/2024 10:00,UTC",
        "timezone,arrival,departure|Europe/Oslo,2024-05-13 10:00,2024-05-13 12:00",
        "timezone,arrival (UTC),departure (UTC)|Europe/Oslo,2024-05-13 08:00,2024-05-13 10:00"
      })
  void aLogTakesClocksAndZonesFromNeighbouringColumns(String header, String times)
      throws IOException {
    Fleet fleet =
        read("log.csv", "agent,energyKwh,maxKw," + header + "\na,5,7," + times, FleetOptions.NONE);
    Ev charge =
        new Ev(
            "1",
            Instant.parse("2024-05-13T08:00:00Z"),
            Instant.parse("2024-05-13T10:00:00Z"),
            5,
            7);
    assertThat(fleet.households()).containsExactly(new Household("a", List.of(charge)));
  }

  @Test
  void aLogKeepsUsableChargesInTheHorizonAndNamesTheRest() throws IOException {
    Fleet fleet =
        read(
            "log.csv",
            """
            Charging report

            User;Start date;Start time;Stop;Energy (Wh)
            a;01/05/2024;10:00;01/05/2024 11:00;1
            a;13/05/2024;10:00;NA;1
            a;13/05/2024;10:00;13/05/2024 11:00;-1
            a;13/05/2024;10:00;13/05/2024 12:00;1.500,0
            """,
            options(
                Map.of(
                    "agent",
                    "user",
                    "arrival",
                    "Start date+Start time",
                    "departure",
                    "Stop",
                    "energyKwh",
                    "Energy"),
                7.4,
                ZoneId.of("Europe/Oslo")));
    Ev charge =
        new Ev(
            "1",
            Instant.parse("2024-05-13T08:00:00Z"),
            Instant.parse("2024-05-13T10:00:00Z"),
            1.5,
            7.4);
    assertThat(fleet.households()).containsExactly(new Household("a", List.of(charge)));
    assertThat(fleet.warnings())
        .satisfiesExactly(
            warning -> assertThat(warning).contains("line 5", "no departure"),
            warning -> assertThat(warning).contains("line 6", "negative"));
  }

  @Test
  void aCarInWattsGetsAWarning() throws IOException {
    assertThat(
            read(
                    "f.yaml",
                    "agents: [{id: a, devices: [{type: ev, arrival: 2024-05-13T08:00, departure: 2024-05-13T12:00, energyKwh: 9000, maxKw: 7400}]}]",
                    FleetOptions.NONE)
                .warnings())
        .singleElement()
        .asString()
        .contains("agent a", "W or Wh");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{\"meta\": {\"n\": 1}, \"items\": [{\"car\": {\"id\": \"a\"}, \"in\": 1715594400, \"out\": \"2024-05-13T14:00Z\", \"Wh_taken\": 7500}]}",
        "car.id;in;out;Wh_taken\na;45425,41667;45425,58333;7500",
        "car.id,in,out,Wh_taken\nb,2024-05-13 08:00,2024-05-13 09:00,\"3\na,2024-05-13 10:00,2024-05-13 14:00,7500"
      })
  void aLogMayBeJsonOrHaveSerialDatesOrABrokenLine(String log) throws IOException {
    Map<String, String> columns =
        Map.of("agent", "car.id", "arrival", "in", "departure", "out", "energyKwh", "Wh_taken");
    Fleet fleet = read("log", log, options(columns, 11.0, null));
    assertThat(fleet.households())
        .singleElement()
        .extracting(Household::devices)
        .isEqualTo(
            List.of(
                new Ev(
                    "1",
                    Instant.parse("2024-05-13T10:00:00Z"),
                    Instant.parse("2024-05-13T14:00:00Z"),
                    7.5,
                    11,
                    null,
                    null)));
  }

  @Test
  void aStayOfWeeksIsNamedAndLeftOutIfItsDatesAreSwapped() throws IOException {
    Fleet fleet =
        read(
            "log.csv",
            "agent,arrival,departure,energyKwh,maxKw\nswapped,2024-05-02 22:00,2024-06-02 07:00,9,7\nparked,2024-04-20 22:00,2024-05-20 07:00,9,7",
            FleetOptions.NONE);
    assertThat(fleet.households()).extracting(Household::id).containsExactly("parked");
    assertThat(fleet.warnings())
        .satisfiesExactly(
            first -> assertThat(first).contains("line 2", "skipped", "day and month"),
            second -> assertThat(second).contains("line 3", "29 days"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"fleet.json|{\"agents\": [|{},", "fleet.yaml|agents:|- {}"})
  void tooManyAgentsAreRefusedBeforeAnyIsRead(String name, String head, String agent) {
    String fleet = head + ("\n" + agent).repeat(InputLimits.MAX_AGENTS + 1);
    assertThatThrownBy(() -> read(name, fleet, FleetOptions.NONE))
        .hasMessageContaining("limit of 1000000 agents");
  }
}
