package io.hushgrid.operator.report;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.message.Baseline;
import io.hushgrid.schemas.message.GeneratorPlan;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.Shortage;
import java.util.Optional;
import java.util.stream.IntStream;

/** A run as the document {@code result.json}. A field with nothing to say is left out. */
public final class ResultJson {
  private static final int VERSION = 1;
  private static final ObjectMapper JSON = new ObjectMapper();

  private ResultJson() {}

  /** The document as a tree. */
  public static ObjectNode of(RunResult result) {
    Horizon horizon = result.announcement().grid().horizon();
    ObjectNode json =
        JSON.createObjectNode()
            .put("formatVersion", VERSION)
            .put("runId", result.runId())
            .put("status", result.status())
            .put("method", result.announcement().terms().method().label());
    if (result.announcement().terms().protocol() > Protocol.FIRST) {
      json.put("protocol", result.announcement().terms().protocol());
    }
    result.outcome().map(Outcome::reason).ifPresent(reason -> json.put("reason", reason));
    result.plan().ifPresent(plan -> json.put("cost", plan.cost()));
    Optional.ofNullable(result.bounds().lower()).ifPresent(bound -> json.put("lowerBound", bound));
    result.bounds().gap().ifPresent(gap -> json.put("gap", gap));
    json.put("rounds", result.rounds())
        .put("masterSolves", result.masterSolves())
        .put("cuts", result.cuts())
        .put("agents", result.agents())
        .put("seconds", result.seconds());
    result
        .outcome()
        .ifPresent(
            outcome -> {
              json.put("agentsLeftOut", outcome.agentsLeftOut()).put("safeSet", outcome.safeSet());
              if (outcome.plan() != null) {
                json.put("mismatchKw", outcome.mismatchKw());
              }
            });
    json.putObject("horizon")
        .put("start", horizon.format(horizon.start()))
        .put("step", horizon.step().toString())
        .put("periods", horizon.periods())
        .put("zone", horizon.zone().getId());
    Figures.of(result).ifPresent(figures -> addPlan(json, figures));
    result
        .outcome()
        .map(Outcome::shortage)
        .ifPresent(shortage -> addShortage(json, shortage, horizon));
    return json;
  }

  /** The document as text. */
  public static String text(RunResult result) {
    return of(result).toPrettyString() + "\n";
  }

  private static void addPlan(ObjectNode json, Figures figures) {
    Plan plan = figures.plan();
    json.put("peakKw", figures.peakKw());
    figures.saving().ifPresent(saving -> json.put("saving", saving));
    json.set("aggregateKw", JSON.valueToTree(plan.aggregateKw()));
    json.set("importKw", JSON.valueToTree(plan.importKw()));
    json.set("exportKw", JSON.valueToTree(plan.exportKw()));
    json.set("spillKw", JSON.valueToTree(plan.spillKw()));
    var generators = json.putArray("generators");
    for (GeneratorPlan generator : plan.generators()) {
      ObjectNode entry = generators.addObject().put("name", generator.name());
      entry.set("on", JSON.valueToTree(generator.on()));
      entry.set("kw", JSON.valueToTree(generator.kw()));
    }
    Baseline baseline = figures.baseline();
    if (baseline != null) {
      ObjectNode entry = json.putObject("baseline").put("withinLimits", baseline.withinLimits());
      figures.baselineCost().ifPresent(cost -> entry.put("cost", cost));
      figures.baselinePeakKw().ifPresent(peak -> entry.put("peakKw", peak));
      entry.set("aggregateKw", JSON.valueToTree(baseline.aggregateKw()));
    }
  }

  private static void addShortage(ObjectNode json, Shortage shortage, Horizon horizon) {
    ObjectNode entry = json.putObject("shortage").put("leastKwh", shortage.leastKwh());
    entry.set(
        "periods",
        JSON.valueToTree(
            IntStream.of(shortage.periods())
                .mapToObj(t -> horizon.format(horizon.startOf(t)))
                .toList()));
    entry.set("unservedKw", JSON.valueToTree(shortage.unservedKw()));
  }
}
