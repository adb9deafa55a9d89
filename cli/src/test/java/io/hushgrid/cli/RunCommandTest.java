package io.hushgrid.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.transcript.TranscriptReader;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.RoundRecord;
import io.hushgrid.schemas.message.Share;
import io.hushgrid.schemas.message.Sum;
import io.hushgrid.schemas.message.Total;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Two agents need 3 kWh each, at 2 kW at most, in hours that cost 0.3, 0.2 and 0.1. By hand: the
 * plan is 0, 2 and 4 kW and costs 0.8, and drawing at once is 4, 2 and 0 kW and costs 1.6.
 */
class RunCommandTest {
  private static final String AGENT =
      "{\"id\": \"%s\", \"devices\": [{\"type\": \"flexible\", \"maxKw\": 2, \"energyKwh\": 3}]}";

  @TempDir Path folder;
  private Path out;

  @BeforeEach
  void writeProblem() throws IOException {
    out = folder.resolve("the results");
    grid(100);
    fleet(AGENT.formatted("alpha-home"), AGENT.formatted("=beta-home"));
  }

  @Test
  void writesThePlanItsSchedulesAndASummary() throws IOException {
    Console console = run();

    assertThat(console.status()).as(console.err()).isZero();
    assertThat(console.out()).contains("optimal", "0.8000", "50.0%");
    assertThat(console.err()).contains("lower bound").doesNotContain("warning");
    assertThat(files())
        .containsOnlyKeys("report.html", "result.json", "schedules.csv", "transcript.avro");
    assertThat(result().get("cost").asDouble()).isCloseTo(0.8, within(1e-6));
    assertThat(result().get("baseline").get("cost").asDouble()).isCloseTo(1.6, within(1e-6));
    assertThat(Files.readString(out.resolve("schedules.csv")))
        .startsWith("agent,device,start,kw\n")
        .contains(
            "alpha-home,1,2025-05-12T02:00:00+02:00,2.000000000",
            "'=beta-home,1,2025-05-12T01:00:00+02:00,1.000000000");
    for (String shared : List.of("report.html", "result.json", "transcript.avro")) {
      assertThat(files().get(shared)).doesNotContain("alpha-home", "beta-home");
    }
  }

  @Test
  void theTranscriptHoldsEachRecordAfterThoseThatItFollowsFrom() throws IOException {
    run();

    Set<Bytes> seen = new HashSet<>(Set.of(Bytes.EMPTY));
    Map<Bytes, Integer> shares = new HashMap<>();
    int sums = 0;
    try (TranscriptReader reader =
        new TranscriptReader(Files.newInputStream(out.resolve("transcript.avro")))) {
      for (Optional<Envelope> next = reader.next(); next.isPresent(); next = reader.next()) {
        Object message = next.get().open(next.get().topic());
        if (message instanceof RoundRecord round) {
          assertThat(seen).contains(round.previous(), round.lastCut(), round.lastSum());
        } else if (message instanceof Share share) {
          assertThat(seen).contains(share.query());
          shares.merge(share.query(), 1, Integer::sum);
        } else if (message instanceof Sum sum && sum.tally() instanceof Total) {
          assertThat(shares).containsEntry(sum.query(), 2);
          sums++;
        }
        seen.add(next.get().digest());
      }
    }
    assertThat(sums).isEqualTo(result().get("rounds").asInt());
  }

  @Test
  void anInfeasibleRunSaysWhatIsShortAndLeavesNoStaleFile() throws IOException {
    run();
    grid(1);

    Console console = run("--no-transcript");

    assertThat(console.status()).isEqualTo(3);
    assertThat(console.out()).contains("infeasible", "at least 3 kWh", "2025-05-12T00:00:00+02:00");
    assertThat(files()).containsOnlyKeys("report.html", "result.json");
    assertThat(result().get("reason").asText()).isNotBlank();
  }

  @Test
  void aFailedRunLeavesTheEarlierResultWhole() throws IOException {
    run();
    Map<String, String> before = files();
    fleet(
        AGENT.formatted("a"),
        """
        {"id": "b", "devices": [{"type": "polyhedron", "a": [[1, 2, 3]], "b": [4], "minKw": 0, "maxKw": 2}]}""");

    Console console = run("--method", "apm");

    assertThat(console.status()).isEqualTo(1);
    assertThat(console.err()).contains("apm-polyhedral", "untouched");
    assertThat(files()).isEqualTo(before);
  }

  @Test
  void aTargetOutOfReachIsAWarningAndARowNotAFailure() throws IOException {
    fleet(
        AGENT.formatted("a"),
        """
        {"id": "late", "devices": [{"type": "ev", "arrival": "2025-05-12T02:00+02:00",
         "departure": "2025-05-12T03:00+02:00", "energyKwh": 10, "maxKw": 4}]}""");

    Console console = run();

    assertThat(console.status()).isZero();
    assertThat(console.err()).contains("warning", "shortfalls.csv");
    assertThat(Files.readString(out.resolve("shortfalls.csv"))).contains("late,1,", "6.000000");
  }

  @ParameterizedTest
  @CsvSource({
    "--gap, NaN",
    "--gap, x",
    "--method, simplex",
    "--neighbours, 3",
    "--time-limit, 90",
    "--eps-dis, 0",
    "--bootstrap-servers, no-port",
    "--kafka-config, no-such-file",
    "--topic-prefix, a/b",
    "--gaps, 1"
  })
  void aBadOptionIsRefusedByName(String option, String value) {
    Console console = run(option, value);

    assertThat(console.status()).isEqualTo(2);
    assertThat(console.err()).contains(option).doesNotContain("\tat ");
    assertThat(out).doesNotExist();
  }

  @Test
  void aFleetOfOneIsRefusedBeforeAnythingIsWritten() throws IOException {
    fleet(AGENT.formatted("alone"));

    Console console = run();

    assertThat(console.status()).isEqualTo(2);
    assertThat(console.err()).contains("fleet.json", "two");
    assertThat(out).doesNotExist();
  }

  @Test
  void anOutputFolderThatIsAFileIsRefused() throws IOException {
    Files.writeString(out, "mine");

    assertThat(run().status()).isEqualTo(2);
    assertThat(out).hasContent("mine");
  }

  private Console run(Object... options) {
    return Console.execute(
        Stream.concat(
                Stream.of(
                    "run",
                    "--grid",
                    folder.resolve("grid.json"),
                    "--fleet",
                    folder.resolve("fleet.json"),
                    "--out",
                    out,
                    "--transport",
                    "memory"),
                Stream.of(options))
            .toArray());
  }

  private void grid(double importLimitKw) throws IOException {
    Files.writeString(
        folder.resolve("grid.json"),
        """
        {"horizon": {"start": "2025-05-12T00:00+02:00", "step": "PT1H", "periods": 3},
         "connection": {"importPricePerKwh": [0.3, 0.2, 0.1], "importLimitKw": %s}}"""
            .formatted(importLimitKw));
  }

  private void fleet(String... agents) throws IOException {
    Files.writeString(
        folder.resolve("fleet.json"), "{\"agents\": [" + String.join(",", agents) + "]}");
  }

  private JsonNode result() throws IOException {
    return new ObjectMapper().readTree(out.resolve("result.json").toFile());
  }

  private Map<String, String> files() throws IOException {
    Map<String, String> files = new HashMap<>();
    try (Stream<Path> listed = Files.list(out)) {
      for (Path file : listed.toList()) {
        files.put(
            file.getFileName().toString(), Files.readString(file, StandardCharsets.ISO_8859_1));
      }
    }
    return files;
  }
}
