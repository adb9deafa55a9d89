package io.hushgrid.auditor;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.hushgrid.protocol.crypto.Hash;
import io.hushgrid.result.RunResult;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.Terms;
import io.hushgrid.series.Wording;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** An audit's report, for people and for scripts. */
public final class AuditText {
  private static final int VERSION = 1;

  private record Key(String party, Bytes key, boolean pinned) {
    String line() {
      String believed =
          party.equals("aggregator")
              ? "named by the operator"
              : "not pinned: taken from the records";
      return Flaw.words("  %-10s %s  %s", party, key, pinned ? "pinned" : believed);
    }
  }

  private AuditText() {}

  /** The report as lines of text. The verdict is the last. */
  public static List<String> lines(AuditReport report) {
    List<String> lines = new ArrayList<>();
    RunResult run = report.run();
    if (run != null) {
      Terms terms = run.announcement().terms();
      lines.add(
          String.format(
              Locale.ROOT,
              "Run %s, by %s with a gap of %.1g%s",
              Wording.plain(run.runId()),
              run.method().label(),
              terms.gap(),
              run.outcome().map(outcome -> ": " + outcome.status().label()).orElse("")));
      keys(report, run).forEach(key -> lines.add(key.line()));
      lines.add(report.holds() ? "Verified:" : "Verified before the failure:");
      report.verified().forEach(statement -> lines.add("  " + statement));
    }
    lines.add(
        report.failure() == null
            ? "The audit holds."
            : "The audit does not hold: " + report.failure().describe());
    return lines;
  }

  /** The report as one line of JSON. */
  public static String json(AuditReport report) {
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("formatVersion", VERSION)
            .put("holds", report.holds());
    RunResult run = report.run();
    if (run != null) {
      json.put("runId", run.runId())
          .put("method", run.method().label())
          .put("gap", run.announcement().terms().gap());
      Outcome outcome = run.outcome().orElse(null);
      if (outcome != null) {
        json.put("status", outcome.status().label())
            .put("outcome", report.outcome().hex())
            .put("cost", run.plan().map(Plan::cost).orElse(null))
            .put("lowerBound", outcome.proven().lowerBound());
      }
      ObjectNode keys = json.putObject("keys");
      for (Key key : keys(report, run)) {
        keys.putObject(key.party)
            .put("key", key.key.hex())
            .put("fingerprint", Hash.fingerprint(key.key))
            .put("pinned", key.pinned);
      }
    }
    report.counts().forEach(json.putObject("counts")::put);
    report.verified().forEach(json.putArray("verified")::add);
    AuditReport.Failure failure = report.failure();
    if (failure != null) {
      ObjectNode entry = json.putObject("failure").put("reason", failure.why());
      if (failure.position() > 0) {
        entry.put("record", failure.position());
      }
      if (!failure.topic().isEmpty()) {
        entry.put("topic", failure.topic()).put("digest", failure.digest().hex());
      }
    }
    return json.removeNulls().toString();
  }

  private static List<Key> keys(AuditReport report, RunResult run) {
    return List.of(
        new Key("authority", run.announcement().authority(), report.pins().authority() != null),
        new Key("operator", report.operator(), report.pins().operator() != null),
        new Key("aggregator", run.announcement().aggregator(), report.pins().aggregator() != null));
  }
}
