package io.hushgrid.cli;

import static io.hushgrid.cli.OptionValues.duration;
import static java.util.Objects.requireNonNull;

import io.hushgrid.auditor.Archive;
import io.hushgrid.auditor.Audit;
import io.hushgrid.auditor.AuditReport;
import io.hushgrid.auditor.AuditText;
import io.hushgrid.auditor.Follower;
import io.hushgrid.auditor.LiveAudit;
import io.hushgrid.auditor.Pins;
import io.hushgrid.bench.Printing;
import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.protocol.identity.KeyFileException;
import io.hushgrid.protocol.identity.KeyFiles;
import io.hushgrid.protocol.identity.Party;
import io.hushgrid.protocol.identity.Revocations;
import io.hushgrid.protocol.kafka.ClientSettings;
import io.hushgrid.protocol.kafka.Topics;
import io.hushgrid.protocol.kafka.Wire;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.registry.RegistryException;
import io.hushgrid.series.BadInputException;
import io.hushgrid.series.Wording;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "audit",
    description =
        "Replays a run from its transcript or the live topics, and says whether it holds.")
final class AuditCommand extends Printing implements Callable<Integer> {
  private static final Duration RETRY_AFTER = Duration.ofSeconds(5);

  @Parameters(
      paramLabel = "DIR",
      arity = "0..1",
      description = "A run's folder, or a transcript file.")
  @Nullable Path path;

  @Option(names = "--run", paramLabel = "ID", description = "Audit this run on the live topics.")
  @Nullable String runId;

  @Option(
      names = "--follow",
      description = "Audit each run on the live topics as it ends, until stopped.")
  boolean follow;

  @Option(
      names = "--authority",
      paramLabel = "KEY",
      description = "The authority to trust: its .pub file, or its key in hexadecimal.")
  @Nullable String authority;

  @Option(
      names = "--operator",
      paramLabel = "KEY",
      description = "The operator to trust, likewise.")
  @Nullable String operator;

  @Option(
      names = "--aggregator",
      paramLabel = "KEY",
      description = "The aggregator to trust, likewise.")
  @Nullable String aggregator;

  @Option(
      names = "--least-deadline",
      paramLabel = "TIME",
      description =
          "How long agents must have had to answer before their block is left out. Default: 10s.")
  @Nullable String leastDeadline;

  @Option(
      names = "--publish",
      paramLabel = "KEYFILE",
      description = "Sign the verdict with this auditor's key, and send it to the audits topic.")
  @Nullable Path publish;

  @Option(
      names = "--archive",
      paramLabel = "DIR",
      description = "Keep the transcript of each live run that holds in this folder.")
  @Nullable Path archive;

  @Option(names = "--json", description = "Print each report as one line of JSON.")
  boolean json;

  @Option(
      names = "--time-limit",
      paramLabel = "TIME",
      description = "How long each solve may take. Default: 10m.")
  @Nullable String timeLimit;

  @Mixin KafkaOptions kafka = new KafkaOptions();

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (Stream.of(path != null, runId != null, follow).filter(given -> given).count() != 1) {
      throw new BadInputException(
          "audit: name a run's folder; or give --bootstrap-servers with either --run ID or --follow");
    }
    if (archive != null && path != null) {
      throw new BadInputException("--archive is for the live topics; give --follow or --run");
    }
    Pins pins =
        new Pins(
            pin(authority, Party.AUTHORITY),
            pin(operator, Party.OPERATOR),
            pin(aggregator, Party.AGGREGATOR),
            duration("--least-deadline", leastDeadline).orElse(Pins.LEAST_DEADLINE),
            this::isRevoked);
    Audit audit =
        new Audit(pins, duration("--time-limit", timeLimit).orElse(Audit.DEFAULT_SOLVE_LIMIT));
    SigningKey key = signingKey(pins);
    if (follow) {
      follow(new Follower(live(audit, kafka.topics()), key, this::print, this::warnOfExpiry));
      return ExitStatus.OK;
    }
    AuditReport report =
        path == null
            ? auditLive(audit, requireNonNull(runId), key)
            : auditTranscript(audit, path, key);
    return report.holds() ? ExitStatus.OK : ExitStatus.AUDIT_FAILS;
  }

  private AuditReport auditLive(Audit audit, String run, @Nullable SigningKey key)
      throws IOException, InterruptedException {
    LiveAudit live = live(audit, kafka.topics());
    Optional<AuditReport> found = live.of(run);
    if (found.isEmpty() && run.matches("[a-zA-Z0-9._-]{1,64}")) {
      // The run command gives each of its runs topics of their own.
      live = live(audit, kafka.topics().ofRun(run));
      found = live.of(run);
    }
    if (found.isEmpty()) {
      throw new BadInputException(
          "--run: the topics %s* hold no run %s; check the id and --topic-prefix, or audit its transcript if retention has removed it"
              .formatted(kafka.topics().prefix(), Wording.quote(run)));
    }
    AuditReport report = found.get();
    print(report);
    String audited = report.run() == null ? run : report.run().runId();
    if (live.mayHaveExpired(audited, report)) {
      warnOfExpiry(audited);
    } else if (key != null) {
      live.publish(report.verdict(audited, Instant.now()), key);
    }
    return report;
  }

  private AuditReport auditTranscript(Audit audit, Path given, @Nullable SigningKey key)
      throws IOException, InterruptedException {
    LiveAudit live = key == null ? null : live(audit, kafka.topics());
    boolean folder = Files.isDirectory(given);
    Path transcript = folder ? given.resolve(Audit.TRANSCRIPT) : given;
    if (!Files.isReadable(transcript) || Files.isDirectory(transcript)) {
      throw new BadInputException(
          transcript
              + ": there is no transcript to read; name the folder of a run that was made without --no-transcript");
    }
    AuditReport report = folder ? audit.ofFolder(given) : audit.ofFile(given);
    print(report);
    if (live != null && key != null && report.run() != null) {
      if (live.mayHaveExpired(transcript, report)) {
        warnOfExpiry(report.run().runId());
      } else {
        live.publish(report.verdict(report.run().runId(), Instant.now()), key);
      }
    }
    return report;
  }

  private LiveAudit live(Audit audit, Topics topics) {
    ClientSettings cluster =
        kafka
            .cluster()
            .orElseThrow(
                () ->
                    new BadInputException(
                        "--run, --follow and --publish need a cluster; give --bootstrap-servers"));
    return new LiveAudit(cluster, new Wire(topics, kafka.schemaIds()), audit, openArchive());
  }

  private Optional<Archive> openArchive() {
    try {
      return archive == null ? Optional.empty() : Optional.of(new Archive(archive));
    } catch (IOException e) {
      throw new BadInputException(
          "--archive: cannot write in " + archive + "; name a folder that you may write", e);
    }
  }

  private void warnOfExpiry(String run) {
    warn(
        "run "
            + Wording.quote(run)
            + " does not hold on what is left of it, but retention may have removed its records; it gets no verdict");
  }

  private void follow(Follower follower) throws IOException, InterruptedException {
    // One that up started ends with it, however that ends.
    Long launcher = Long.getLong("hushgrid.launcher-pid");
    BooleanSupplier stop =
        () ->
            Thread.currentThread().isInterrupted()
                || (launcher != null && ProcessHandle.of(launcher).isEmpty());
    while (!stop.getAsBoolean()) {
      try {
        follower.follow(stop);
      } catch (InterruptException e) {
        return;
      } catch (KafkaException | RegistryException e) {
        err().printf("%s; trying again%n", ErrorReporter.describe(e));
        Thread.sleep(RETRY_AFTER.toMillis());
      }
    }
  }

  private @Nullable SigningKey signingKey(Pins pins) {
    if (publish == null) {
      return null;
    }
    if (pins.authority() == null || pins.operator() == null) {
      throw new BadInputException(
          "--publish: a signed verdict must not rest on keys that the run chose; give --authority and --operator");
    }
    try {
      return KeyFiles.readSigningKey(publish, Party.AUDITOR);
    } catch (KeyFileException e) {
      throw new BadInputException("--publish: " + e.getMessage(), e);
    }
  }

  private static @Nullable Bytes pin(@Nullable String given, Party party) {
    if (given == null) {
      return null;
    }
    try {
      return given.matches("\\p{XDigit}{64}")
          ? Bytes.fromHex(given)
          : KeyFiles.readPublicKey(Path.of(given), party);
    } catch (KeyFileException e) {
      throw new BadInputException(
          "--"
              + party.label()
              + ": "
              + e.getMessage()
              + "; it takes a .pub file, or the whole key as 64 hexadecimal digits",
          e);
    }
  }

  private void print(AuditReport report) {
    (json ? List.of(AuditText.json(report)) : AuditText.lines(report)).forEach(out()::println);
  }

  /**
   * By the list beside the authority's key. It is read each time, since a follower runs for months.
   */
  private boolean isRevoked(String block) {
    Path list = authority == null ? null : Path.of(authority).resolveSibling(Revocations.FILE);
    return list != null
        && Files.exists(list)
        && Revocations.read(list, requireNonNull(pin(authority, Party.AUTHORITY)))
            .blocks()
            .contains(block);
  }
}
