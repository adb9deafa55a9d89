package io.hushgrid.cli;

import io.hushgrid.aggregator.streams.Guarantee;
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
import io.hushgrid.protocol.identity.Authority;
import io.hushgrid.protocol.kafka.ClientSettings;
import io.hushgrid.protocol.kafka.Topics;
import io.hushgrid.protocol.transcript.TranscriptWriter;
import io.hushgrid.result.ReportWording;
import io.hushgrid.result.ResultJson;
import io.hushgrid.result.RunResult;
import io.hushgrid.schemas.SchemaIds;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Status;
import io.hushgrid.schemas.message.Terms;
import io.hushgrid.series.BadInputException;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * What {@code run} and {@code demo} share: their options, and the way from a problem to its files.
 */
final class RunOptions {
  private static final String SCHEDULES = "schedules.csv";
  private static final String SHORTFALLS = "shortfalls.csv";
  private static final String TRANSCRIPT = "transcript.avro";
  private static final String REPORT = "report.html";
  private static final String RESULT = "result.json";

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

  @Option(
      names = "--group-size",
      paramLabel = "N",
      description = "About how many agents are in a group. Default: ${DEFAULT-VALUE}.")
  int groupSize = Authority.DEFAULT_GROUP_SIZE;

  @Option(
      names = "--stay-step",
      paramLabel = "TIME",
      description =
          "Round cars' stays, appliances' windows and tanks' draws to this step, such as 1h, so that sums show no finer times.")
  @Nullable String stayStep;

  /** Plans a problem, which is read while the broker starts, and returns the exit status. */
  int plan(Supplier<Instance> problem, Path out, CommandLine console)
      throws IOException, InterruptedException {
    Terms terms = termsOptions.terms();
    Duration step =
        stayStep == null ? Duration.ZERO : TermsOptions.duration("--stay-step", stayStep);
    if (groupSize < Authority.DEFAULT_BLOCK_SIZE) {
      throw new BadInputException(
          "--group-size: a group holds at least one block; give "
              + Authority.DEFAULT_BLOCK_SIZE
              + " or more");
    }
    Topics topics = kafka.topics();
    Map<String, String> properties = kafka.properties();
    boolean external = KafkaOptions.namesCluster(properties);
    if (carrier == Carrier.MEMORY && (!properties.isEmpty() || kafka.registry != null)) {
      throw new BadInputException(
          "--transport memory uses no Kafka; leave it out, or leave out --bootstrap-servers, --kafka-config and --schema-registry");
    }
    SchemaIds ids = kafka.schemaIds();
    PrintWriter err = console.getErr();
    try (EmbeddedBroker broker =
        carrier == Carrier.KAFKA && !external ? EmbeddedBroker.temporary(Map.of()) : null) {
      Instance instance = problem.get();
      try (OutputFolder folder =
          new OutputFolder(out, List.of(SCHEDULES, SHORTFALLS, TRANSCRIPT, REPORT, RESULT))) {
        LocalRun run = new LocalRun(instance.grid(), instance.households(), terms, groupSize, step);
        err.printf(
                Locale.ROOT,
                "Planning %s over %s, %s%n",
                ReportWording.count(instance.households().size(), "agent"),
                ReportWording.count(instance.grid().horizon().periods(), "period"),
                carrier == Carrier.MEMORY
                    ? "in memory"
                    : external
                        ? "through the topics " + topics.ofRun(run.runId()).prefix() + "*"
                        : "through an embedded Kafka broker")
            .flush();
        Transport transport =
            carrier == Carrier.MEMORY
                ? new MemoryTransport()
                : new KafkaTransport(
                    broker == null
                        ? new ClientSettings(properties)
                        : KafkaOptions.pointedAt(broker.bootstrapServers(), properties),
                    topics,
                    ids,
                    Guarantee.AT_LEAST_ONCE);
        try {
          return finish(play(run, transport, instance, folder, err), folder, out, console);
        } finally {
          if (external && transport instanceof KafkaTransport cluster) {
            leave(cluster, run.runId(), err);
          }
        }
      }
    }
  }

  private void leave(KafkaTransport cluster, String runId, PrintWriter err)
      throws InterruptedException {
    String names = "topics " + kafka.topics().ofRun(runId).prefix() + "*";
    if (!deleteTopics) {
      err.println(
          "The "
              + names
              + " stay on the cluster, for 'audit --run'. --delete-topics removes a run's topics as it ends.");
    } else if (cluster.deleteTopicsOf(runId)) {
      err.println("Deleted the " + names + ".");
    } else {
      err.println(
          "warning: could not delete the " + names + "; that needs the right to delete them");
    }
    err.flush();
  }

  private RunResult play(
      LocalRun run, Transport transport, Instance instance, OutputFolder folder, PrintWriter err)
      throws IOException, InterruptedException {
    try (TranscriptWriter transcript =
        noTranscript
            ? null
            : new TranscriptWriter(new FileOutputStream(folder.draft(TRANSCRIPT).toFile()))) {
      if (transcript != null) {
        run.tap(transcript::append);
      }
      run.onProgress(new ProgressLines(err));

      RunResult result = run.play(transport);
      if (result.plan().isPresent()) {
        ScheduleFiles.writeSchedules(
            run.schedules(), instance.grid().horizon(), folder.draft(SCHEDULES));
        int shortfalls = ScheduleFiles.writeShortfalls(run.schedules(), folder.draft(SHORTFALLS));
        if (shortfalls > 0) {
          err.println(
              "warning: "
                  + ReportWording.count(shortfalls, "target")
                  + " cannot be reached; each device gets as close as it can; see "
                  + SHORTFALLS);
        }
        result = result.comparedWith(run.idleBaseline());
      }
      run.setAside()
          .forEach(
              (reason, count) -> {
                if (reason != Reason.DUPLICATE) {
                  err.println(
                      "warning: set aside "
                          + ReportWording.count(count, "record")
                          + " as "
                          + reason.label());
                }
              });
      err.flush();
      return result;
    }
  }

  private static int finish(RunResult result, OutputFolder folder, Path out, CommandLine console)
      throws IOException {
    Outcome outcome = result.outcome().orElseThrow();
    List<String> files = List.of();
    if (outcome.status() == Status.FAILED) {
      console.getErr().printf("hushgrid: the run failed: %s%n", outcome.reason()).flush();
    }
    if (outcome.status() == Status.FAILED && folder.holdsEarlier()) {
      console.getErr().printf("The earlier result in %s is untouched.%n", out).flush();
    } else {
      Files.writeString(folder.draft(REPORT), ReportPage.of(result));
      Files.writeString(folder.draft(RESULT), ResultJson.text(result));
      files = folder.publish();
    }
    new Summary(console.getOut()).print(result, out, files);
    return ExitStatus.of(outcome.status());
  }
}
