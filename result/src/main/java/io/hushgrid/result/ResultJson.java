package io.hushgrid.result;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.hushgrid.schemas.Purpose;
import io.hushgrid.schemas.message.Baseline;
import io.hushgrid.schemas.message.GeneratorPlan;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.NetworkNode;
import io.hushgrid.schemas.message.NodePlan;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.Shortage;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A run as the document {@code result.json}. A field with nothing to say is left out. */
public final class ResultJson {
  /** The field that only {@code run} and {@code demo} write. */
  public static final String IDLE_BASELINE = "idleBaseline";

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
            .put("method", result.method().label());
    boolean grouped = result.announcement().terms().protocol().hasGroups();
    if (grouped) {
      json.put("protocol", result.announcement().terms().protocol().number());
    }
    if (isDryRun(result.announcement().terms().purpose())) {
      json.put("dryRun", true);
    }
    if (!result.announcement().grid().currency().isEmpty()) {
      json.put("currency", result.announcement().grid().currency());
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
              json.put("agentsLeftOut", outcome.turnout().agentsLeftOut())
                  .put("safeSet", outcome.proven().safeSet());
              if (outcome.plan() != null) {
                json.put("mismatchKw", outcome.result().mismatchKw());
              }
            });
    json.putObject("horizon")
        .put("start", horizon.format(horizon.start()))
        .put("step", horizon.step().toString())
        .put("periods", horizon.periods())
        .put("zone", horizon.zone().getId());
    Figures.of(result)
        .ifPresent(
            figures -> {
              addPlan(
                  json,
                  figures.against(
                      result.outcome().map(ended -> ended.result().baseline()).orElse(null),
                      false));
              // An auditor of release 0.1.0 fails a result with a field that it does not know.
              if (grouped && figures.idle()) {
                figures
                    .saving()
                    .ifPresent(
                        saving ->
                            addBaseline(json.putObject(IDLE_BASELINE), figures)
                                .put("saving", saving));
              }
            });
    if (grouped) {
      addGroupsAndNodes(json, result);
    }
    result
        .outcome()
        .map(ended -> ended.proven().shortage())
        .ifPresent(shortage -> addShortage(json, shortage, result.announcement().grid()));
    return json;
  }

  /** What the field {@code dryRun} says of a run, here and in the API. */
  public static boolean isDryRun(Purpose purpose) {
    return switch (purpose) {
      case PLAN -> false;
      case TRIAL -> true;
    };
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
      addBaseline(json.putObject("baseline"), figures)
          .set("aggregateKw", JSON.valueToTree(baseline.aggregateKw()));
    }
  }

  private static ObjectNode addBaseline(ObjectNode entry, Figures figures) {
    entry.put("withinLimits", !figures.baselineBreaksLimits());
    figures.baselineCost().ifPresent(cost -> entry.put("cost", cost));
    figures.baselinePeakKw().ifPresent(peak -> entry.put("peakKw", peak));
    return entry;
  }

  /**
   * What protocol 2 adds. A result of protocol 1 has the fields that release 0.1.0 gave it, and no
   * more.
   */
  private static void addGroupsAndNodes(ObjectNode json, RunResult result) {
    result
        .outcome()
        .ifPresent(
            outcome -> {
              json.put("groups", outcome.turnout().groups());
              outcome
                  .turnout()
                  .groupsLeftOut()
                  .forEach(
                      left ->
                          json.withArrayProperty("groupsLeftOut")
                              .addObject()
                              .put("group", left.group())
                              .put("reason", ReportWording.whyLeftOut(left)));
            });
    result
        .plan()
        .ifPresent(
            plan -> {
              ArrayNode nodes =
                  json.put("deviceCost", plan.deviceCost())
                      .put("shortfallKwh", plan.shortfallKwh())
                      .put("overloadKwh", plan.overloadKwh())
                      .putArray("nodes");
              for (NetworkNode node : result.announcement().grid().network()) {
                NodePlan planned = plan.nodes().get(nodes.size());
                ObjectNode entry = nodes.addObject().put("id", node.id());
                entry.set("flowKw", JSON.valueToTree(planned.flowKw()));
                entry.set("aggregateKw", JSON.valueToTree(planned.aggregateKw()));
                entry.set("importLimitKw", limit(node.importLimitKw()));
                entry.set("exportLimitKw", limit(node.exportLimitKw()));
                entry.set(
                    "congestionPricePerKwh", JSON.valueToTree(planned.congestionPricePerKwh()));
              }
            });
  }

  private static JsonNode limit(double[] kw) {
    return DoubleStream.of(kw).allMatch(Double::isFinite) ? JSON.valueToTree(kw) : JSON.nullNode();
  }

  private static void addShortage(ObjectNode json, Shortage shortage, Grid grid) {
    ObjectNode entry = json.putObject("shortage").put("leastKwh", shortage.leastKwh());
    entry.set("periods", starts(shortage.periods(), grid.horizon()));
    entry.set("unservedKw", JSON.valueToTree(shortage.unservedKw()));
    shortage
        .nodes()
        .forEach(
            node ->
                entry
                    .withArrayProperty("nodes")
                    .addObject()
                    .put("id", grid.network().get(node.node() - 1).id())
                    .set("periods", starts(node.periods(), grid.horizon())));
  }

  private static JsonNode starts(int[] periods, Horizon horizon) {
    return JSON.valueToTree(
        IntStream.of(periods).mapToObj(t -> horizon.format(horizon.startOf(t))).toList());
  }
}
