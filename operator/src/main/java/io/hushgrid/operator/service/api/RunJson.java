package io.hushgrid.operator.service.api;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.hushgrid.operator.service.queue.RunQueue;
import io.hushgrid.operator.service.queue.RunStage;
import io.hushgrid.operator.service.queue.RunSummary;
import io.hushgrid.operator.service.queue.RunView;
import io.hushgrid.operator.service.queue.Verdicts;
import io.hushgrid.planning.grid.GridWriter;
import io.hushgrid.protocol.crypto.Hash;
import io.hushgrid.protocol.kafka.Topics;
import io.hushgrid.result.ResultJson;
import io.hushgrid.schemas.message.RoundBounds;
import io.hushgrid.schemas.message.Submitted;
import io.hushgrid.schemas.message.Verdict;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.Optional;

/** Runs as the API shows them. A field with nothing to say is left out. */
@Singleton
class RunJson {
  private final Verdicts verdicts;

  private final Topics topics;

  RunJson(Verdicts verdicts, Topics topics) {

    this.verdicts = verdicts;
    this.topics = topics;
  }

  /** The fields of result.json, and those that only a service has. */
  ObjectNode whole(RunView run) {
    Submitted request = run.request();
    ObjectNode json = request(run.id(), request.number(), request.name(), request.at());
    json.setAll(enrolment(run));
    json.setAll(ResultJson.of(run.result()));
    json.put("dryRun", ResultJson.isDryRun(run.purpose()));
    if (run.horizonWasOver()) {
      json.put("horizonWasOver", true);
    }
    json.set("audit", audit(run));
    return json;
  }

  static ObjectNode line(RunQueue.Line line) {
    RunSummary run = line.run();
    return request(run.id(), run.number(), run.name(), run.submittedAt())
        .put("phase", line.phase().label())
        .put("status", run.status())
        .put("method", run.method().label())
        .put("dryRun", run.dryRun())
        .put("metering", run.metering() ? true : null)
        .put("cost", run.cost())
        .removeNulls()
        .set("horizon", GridWriter.IN_FULL.write(run.horizon()));
  }

  private static ObjectNode request(String id, long number, String name, Instant at) {
    return object()
        .put("id", id)
        .put("number", number)
        .put("name", name)
        .put("submittedAt", at.toString());
  }

  static ObjectNode object() {
    return JsonNodeFactory.instance.objectNode();
  }

  static ObjectNode enrolment(RunView run) {
    ObjectNode json = object().put("phase", run.phase().label());
    if (run.phase() == RunStage.QUEUED) {
      json.put("ahead", run.ahead());
    } else if (run.phase() != RunStage.ENDED) {
      json.put("agentsHeard", run.agentsHeard())
          .put("agentsExpected", run.agentsExpected())
          .put("membersHeard", run.membersHeard())
          .put("membersExpected", run.membersExpected());
    }
    return json;
  }

  static ObjectNode round(RoundBounds bounds) {
    ObjectNode json = object().put("round", bounds.round()).put("seconds", bounds.seconds());
    json.put("lowerBound", bounds.lowerBound()).put("upperBound", bounds.upperBound());
    bounds.gap().ifPresent(gap -> json.put("gap", gap));
    return json.removeNulls();
  }

  private ObjectNode audit(RunView run) {
    ObjectNode json = object();
    Optional<Verdicts.Signed> signed = verdicts.on(run.id());
    Verdicts.Standing standing = verdicts.standing(run, signed);
    if (signed.isEmpty()) {
      return json.put("verdict", Verdicts.Standing.NOT_AUDITED.label())
          .put("overdue", standing == Verdicts.Standing.OVERDUE)
          .put("auditorsKnown", verdicts.hasAuditors())
          .put("command", auditCommand(run.id()));
    }
    Verdict verdict = signed.get().verdict();
    return json.put("verdict", standing.label())
        .put("auditor", Hash.fingerprint(signed.get().auditor()))
        .put("auditedAt", verdict.auditedAt().toString())
        .put("reason", verdict.reason())
        .removeNulls();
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
