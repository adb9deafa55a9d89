package io.hushgrid.operator.service.api;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.hushgrid.operator.service.queue.AuditWatch;
import io.hushgrid.operator.service.queue.RunStage;
import io.hushgrid.operator.service.queue.RunSummary;
import io.hushgrid.operator.service.queue.RunView;
import io.hushgrid.operator.service.queue.Verdicts;
import io.hushgrid.protocol.crypto.Hash;
import io.hushgrid.protocol.kafka.Topics;
import io.hushgrid.result.ResultJson;
import io.hushgrid.result.RunResult;
import io.hushgrid.schemas.message.Verdict;
import jakarta.inject.Singleton;
import java.util.Optional;

/** Runs as the API shows them. A field with nothing to say is left out. */
@Singleton
class RunJson {
  private final Verdicts verdicts;
  private final AuditWatch watch;
  private final Topics topics;

  RunJson(Verdicts verdicts, AuditWatch watch, Topics topics) {
    this.watch = watch;
    this.verdicts = verdicts;
    this.topics = topics;
  }

  /** The fields of result.json, and those that only a service has. */
  ObjectNode whole(RunView run) {
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("id", run.id())
            .put("number", run.request().number())
            .put("name", run.request().name())
            .put("submittedAt", run.request().at().toString());
    json.setAll(enrolment(run));
    json.setAll(ResultJson.of(run.result()));
    json.put("dryRun", run.request().terms().dryRun());
    if (run.horizonWasOver()) {
      json.put("horizonWasOver", true);
    }
    json.set("audit", audit(run));
    return json;
  }

  ObjectNode line(RunSummary run) {
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("id", run.id())
            .put("number", run.number())
            .put("name", run.name())
            .put("submittedAt", run.submittedAt().toString())
            .put("phase", run.phase().label())
            .put("status", run.status())
            .put("method", run.method().label())
            .put("dryRun", run.dryRun());
    Optional.ofNullable(run.cost()).ifPresent(cost -> json.put("cost", cost));
    json.set("horizon", GridJson.horizon(run.horizon()));
    return json;
  }

  static ObjectNode enrolment(RunView run) {
    ObjectNode json = JsonNodeFactory.instance.objectNode().put("phase", run.phase().label());
    if (run.phase() == RunStage.QUEUED) {
      json.put("ahead", run.ahead());
    } else if (run.phase() != RunStage.ENDED) {
      json.put("agentsHeard", run.agentsHeard())
          .put("agentsExpected", run.result().announcement().fleetSize());
    }
    return json;
  }

  static ObjectNode round(RunResult.Bounds bounds) {
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("round", bounds.round())
            .put("seconds", bounds.seconds());
    Optional.ofNullable(bounds.lower()).ifPresent(lower -> json.put("lowerBound", lower));
    Optional.ofNullable(bounds.upper()).ifPresent(upper -> json.put("upperBound", upper));
    bounds.gap().ifPresent(gap -> json.put("gap", gap));
    return json;
  }

  private ObjectNode audit(RunView run) {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    Optional<Verdicts.Signed> signed = verdicts.on(run.id());
    AuditWatch.Standing standing = watch.standing(run, signed);
    if (signed.isEmpty()) {
      return json.put("verdict", AuditWatch.Standing.NOT_AUDITED.label())
          .put("overdue", standing == AuditWatch.Standing.OVERDUE)
          .put("auditorsKnown", verdicts.hasAuditors())
          .put("command", auditCommand(run.id()));
    }
    Verdict verdict = signed.get().verdict();
    json.put("verdict", standing.label())
        .put("auditor", Hash.fingerprint(signed.get().auditor()))
        .put("auditedAt", verdict.auditedAt().toString());
    Optional.ofNullable(verdict.reason()).ifPresent(reason -> json.put("reason", reason));
    return json;
  }

  private String auditCommand(String runId) {
    return "hushgrid audit --bootstrap-servers HOSTS"
        + (topics.prefix().equals(Topics.DEFAULT_PREFIX)
            ? ""
            : " --topic-prefix '" + topics.prefix() + "'")
        + " --run "
        + runId
        + " --authority authority.pub --operator operator.pub --publish auditor.key";
  }
}
