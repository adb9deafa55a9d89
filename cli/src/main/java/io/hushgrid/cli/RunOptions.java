package io.hushgrid.cli;

import static io.hushgrid.result.ReportWording.count;

import io.hushgrid.aggregator.streams.Guarantee;
import io.hushgrid.auditor.Audit;
import io.hushgrid.bench.Printing;
import io.hushgrid.cli.output.OutputFolder;
import io.hushgrid.cli.output.ProgressLines;
import io.hushgrid.cli.output.ScheduleFiles;
import io.hushgrid.cli.output.Summary;
import io.hushgrid.local.broker.EmbeddedBroker;
import io.hushgrid.local.run.KafkaTransport;
import io.hushgrid.local.run.LocalRun;
import io.hushgrid.local.run.MemoryTransport;
import io.hushgrid.local.run.Transport;
import io.hushgrid.operator.report.ReportPage;
import io.hushgrid.problems.Instance;
import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.kafka.ClientSettings;
import io.hushgrid.protocol.kafka.Topics;
import io.hushgrid.protocol.transcript.TranscriptWriter;
import io.hushgrid.result.OfferFigures;
import io.hushgrid.result.ResultJson;
import io.hushgrid.result.RunResult;
import io.hushgrid.schemas.SchemaIds;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Status;
import io.hushgrid.schemas.message.Terms;
import io.hushgrid.series.BadInputException;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * What {@code run} and {@code demo} share: their options, and the way from a problem to its files.
 */
final class RunOptions extends Printing {
  private static final String SCHEDULES = "schedules.csv";
  private static final String SHORTFALLS = "shortfalls.csv";
  private static final String TRANSCRIPT = Audit.TRANSCRIPT;
  private static final String REPORT = "report.html";
  private static final String RESULT = "result.json";
  private static final String OFFER = "offer.json";
  private static final String HOUSEHOLDS = "households.csv";

  enum Carrier {
    KAFKA,
    MEMORY
  }

  @Mixin TermsOptions termsOptions = new TermsOptions();

  @Option(
      names = "--transport",
      paramLabel = "kafka|memory",
      description =
          "kafka (the default; an embedded broker unless a cluster is named), or memory: the same roles and masks with no broker.")
  Carrier carrier = Carrier.KAFKA;

  @Mixin KafkaOptions kafka = new KafkaOptions();

  @Option(
      names = "--no-transcript",
      description = "Do not write transcript.avro, which holds every share.")
  boolean noTranscript;

  @Option(
      names = "--delete-topics",
      description = "Delete the run's topics from the cluster when it ends.")
  boolean deleteTopics;

  @Mixin FleetHosting hosting = new FleetHosting();

  /** Plans a problem, which is read while the broker starts, and returns the exit status. */
  int plan(Supplier<Instance> problem, Path out) throws IOException, InterruptedException {
    return plan(problem, (terms, grid) -> terms, out);
  }

  /** The same, under terms that depend on the grid. */
  int plan(Supplier<Instance> problem, BiFunction<Terms, Grid, Terms> onGrid, Path out)
      throws IOException, InterruptedException {
    Terms terms = termsOptions.terms();
    Duration step = hosting.checkedStep();
    Topics topics = kafka.topics();
    Optional<ClientSettings> cluster = kafka.cluster();
    if (carrier == Carrier.MEMORY && (!kafka.properties().isEmpty() || kafka.registry != null)) {
      throw new BadInputException(
          "--transport memory uses no Kafka; leave it out, or leave out --bootstrap-servers, --kafka-config and --schema-registry");
    }
    SchemaIds ids = kafka.schemaIds();
    try (EmbeddedBroker broker =
        carrier == Carrier.KAFKA && cluster.isEmpty() ? EmbeddedBroker.temporary(Map.of()) : null) {
      Instance instance = problem.get();
      try (OutputFolder folder =
          new OutputFolder(
              out, List.of(SCHEDULES, SHORTFALLS, HOUSEHOLDS, TRANSCRIPT, REPORT, OFFER, RESULT))) {
        LocalRun run =
            new LocalRun(
                instance.grid(),
                hosting.pooled(instance.households()),
                onGrid.apply(terms, instance.grid()),
                hosting.groups.size,
                step);
        String planning =
            "Planning %s over %s, "
                .formatted(
                    count(instance.households().size(), "agent"),
                    count(instance.grid().horizon().periods(), "period"));
        if (carrier == Carrier.MEMORY) {
          err().println(planning + "in memory");
          return finish(play(run, new MemoryTransport(), instance, folder), folder, out);
        }
        String names = "topics " + topics.ofRun(run.runId()).prefix() + "*";
        err()
            .println(
                planning
                    + (broker == null
                        ? "through the " + names
                        : "through an embedded Kafka broker"));
        ClientSettings clients =
            broker == null ? cluster.orElseThrow() : kafka.pointedAt(broker.bootstrapServers());
        KafkaTransport transport =
            new KafkaTransport(clients, topics, ids, Guarantee.AT_LEAST_ONCE);
        try {
          return finish(play(run, transport, instance, folder), folder, out);
        } finally {
          if (broker == null) {
            leave(transport, run.runId(), names);
          }
        }
      }
    }
  }

  private void leave(KafkaTransport cluster, String runId, String names)
      throws InterruptedException {
    if (!deleteTopics) {
      err()
          .println(
              "The "
                  + names
                  + " stay on the cluster, for 'audit --run'. --delete-topics removes a run's topics as it ends.");
    } else if (cluster.deleteTopicsOf(runId)) {
      err().println("Deleted the " + names + ".");
    } else {
      warn("could not delete the " + names + "; that needs the right to delete them");
    }
  }

  private RunResult play(LocalRun run, Transport transport, Instance instance, OutputFolder folder)
      throws IOException, InterruptedException {
    try (TranscriptWriter transcript =
        noTranscript
            ? null
            : new TranscriptWriter(new FileOutputStream(folder.draft(TRANSCRIPT).toFile()))) {
      if (transcript != null) {
        run.tap(transcript::append);
      }
      run.onProgress(new ProgressLines(err()));

      RunResult result = run.play(transport);
      if (result.plan().isPresent()) {
        ScheduleFiles.writeSchedules(
            run.schedules(), instance.grid().horizon(), folder.draft(SCHEDULES));
        int shortfalls = ScheduleFiles.writeShortfalls(run.schedules(), folder.draft(SHORTFALLS));
        ScheduleFiles.writeStatements(run.statements(), folder.draft(HOUSEHOLDS));
        if (shortfalls > 0) {
          warn(
              count(shortfalls, "target")
                  + " cannot be reached; each device gets as close as it can; see "
                  + SHORTFALLS);
        }
        result = result.comparedWith(run.idleBaseline());
      }
      run.setAside()
          .forEach(
              (reason, count) -> {
                if (reason != Reason.DUPLICATE) {
                  warn("set aside " + count(count, "record") + " as " + reason.label());
                }
              });
      return result;
    }
  }

  private int finish(RunResult result, OutputFolder folder, Path out) throws IOException {
    Outcome outcome = result.outcome().orElseThrow();
    List<String> files = List.of();
    if (outcome.status() == Status.FAILED) {
      err().printf("hushgrid: the run failed: %s%n", outcome.reason());
    }
    if (outcome.status() == Status.FAILED && folder.holdsEarlier()) {
      err().printf("The earlier result in %s is untouched.%n", out);
    } else {
      Files.writeString(folder.draft(REPORT), ReportPage.of(result));
      Files.writeString(folder.draft(RESULT), ResultJson.text(result));
      OfferFigures offer = OfferFigures.of(result).orElse(null);
      if (offer != null) {
        Files.writeString(folder.draft(OFFER), offer.json().toPrettyString() + "\n");
      }
      files = folder.publish();
    }
    new Summary(out()).print(result, out, files);
    return ExitStatus.of(outcome.status());
  }
}
