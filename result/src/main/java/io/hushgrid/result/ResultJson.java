package io.hushgrid.result;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.hushgrid.schemas.Purpose;
import io.hushgrid.schemas.message.Absence;
import io.hushgrid.schemas.message.Baseline;
import io.hushgrid.schemas.message.FlowCommitment;
import io.hushgrid.schemas.message.GeneratorPlan;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.GroupLeftOut;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.NetworkNode;
import io.hushgrid.schemas.message.NodeDelivery;
import io.hushgrid.schemas.message.NodePlan;
import io.hushgrid.schemas.message.NodeReserve;
import io.hushgrid.schemas.message.NodeShortage;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.Shortage;
import io.hushgrid.schemas.message.Status;
import io.hushgrid.schemas.message.Terms;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A run as the document {@code result.json}. A field with nothing to say is left out. */
public final class ResultJson {
  /** The field that only {@code run} and {@code demo} write. */
  public static final String IDLE_BASELINE = "idleBaseline";

  private static final int VERSION = 1;
  private static final ObjectMapper JSON = new ObjectMapper();

  private ResultJson() {}

  /** The document as a tree. */
  public static ObjectNode of(RunResult result) {
    Terms terms = result.announcement().terms();
    Grid grid = result.announcement().grid();
    Outcome outcome = result.outcome().orElse(null);
    Plan plan = result.plan().orElse(null);
    // A result has the fields that the first release of its protocol gave it, and no more: an
    // auditor of that release fails one with a field that it does not know.
    boolean grouped = terms.protocol().hasGroups();
    ObjectNode json =
        JSON.createObjectNode()
            .put("formatVersion", VERSION)
            .put("runId", result.runId())
            .put("status", result.status())
            .put("method", result.method().label())
            .put("protocol", grouped ? terms.protocol().number() : null)
            .put("dryRun", isDryRun(terms.purpose()) ? true : null)
            .put("metering", terms.purpose() == Purpose.METERING ? true : null)
            .put("currency", grid.currency().isEmpty() ? null : grid.currency())
            .put("reason", outcome == null ? null : outcome.reason())
            .put("cost", plan == null ? null : plan.cost())
            .put("lowerBound", result.bounds().lowerBound());
    result.bounds().gap().ifPresent(gap -> json.put("gap", gap));
    json.put("rounds", result.rounds())
        .put("masterSolves", result.masterSolves())
        .put("cuts", result.cuts())
        .put("agents", result.agents())
        .put("members", terms.protocol().hasPools() ? result.members() : null)
        .put("seconds", result.seconds());
    if (outcome != null) {
      json.put("agentsLeftOut", outcome.turnout().agentsLeftOut())
          .put("safeSet", outcome.proven().safeSet())
          .put("mismatchKw", plan == null ? null : outcome.result().mismatchKw());
    }
    addHorizon(json, grid.horizon());
    Figures.asRecorded(result).ifPresent(figures -> addPlan(json, figures));
    if (grouped) {
      Figures.of(result).filter(Figures::idle).ifPresent(figures -> addIdleBaseline(json, figures));
      result.outcome().ifPresent(ended -> addGroups(json, ended.turnout()));
      result.plan().ifPresent(adopted -> addNodes(json, adopted, grid));
    }
    if (outcome != null && terms.protocol().explainsOutcome()) {
      addExplanation(json, outcome, grid);
    }
    if (outcome != null && outcome.status() == Status.METERED) {
      json.set("deliveries", deliveries(outcome.result().deliveries()));
    }
    addTrading(json, result);
    if (outcome != null && outcome.proven().shortage() != null) {
      addShortage(json, outcome.proven().shortage(), grid);
    }
    return json.removeNulls();
  }

  /** What the field {@code dryRun} says of a run, here and in the API. */
  public static boolean isDryRun(Purpose purpose) {
    return switch (purpose) {
      case PLAN, METERING -> false;
      case TRIAL -> true;
    };
  }

  /** The document as text. */
  public static String text(RunResult result) {
    return of(result).toPrettyString() + "\n";
  }

  private static void addTrading(ObjectNode json, RunResult result) {
    Grid grid = result.announcement().grid();
    OfferFigures.of(result).ifPresent(offer -> json.set("offer", offer.json()));
    result
        .outcome()
        .map(ended -> ended.result().bills())
        .ifPresent(
            bills ->
                json.put("billCost", bills.billCost())
                    .put("compensation", bills.compensation())
                    .put("compensationIsPlausible", bills.plausible()));
    result.plan().ifPresent(plan -> addCommitments(json, plan, grid));
  }

  static void addCommitments(ObjectNode json, Plan plan, Grid grid) {
    for (FlowCommitment promised : grid.commitments()) {
      FlowCommitment.Strayed strayed =
          promised.strayedBy(plan.flowKwAt(promised.node()), grid.horizon().hours());
      json.withArrayProperty("commitments")
          .addObject()
          .put("name", promised.name())
          .put("cost", strayed.cost())
          .put("aboveKwh", strayed.aboveKwh())
          .put("belowKwh", strayed.belowKwh());
    }
  }

  private static void addPlan(ObjectNode json, Figures figures) {
    Plan plan = figures.plan();
    json.put("peakKw", figures.peakKw());
    figures.saving().ifPresent(saving -> json.put("saving", saving));
    addSupply(json, plan);
    Baseline baseline = figures.baseline();
    if (baseline != null) {
      addBaseline(json.putObject("baseline"), figures)
          .set("aggregateKw", JSON.valueToTree(baseline.aggregateKw()));
    }
  }

  static void addHorizon(ObjectNode json, Horizon horizon) {
    json.putObject("horizon")
        .put("start", horizon.format(horizon.start()))
        .put("step", horizon.step().toString())
        .put("periods", horizon.periods())
        .put("zone", horizon.zone().getId());
  }

  static void addSupply(ObjectNode json, Plan plan) {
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
  }

  static void addFlows(ObjectNode entry, NetworkNode node, NodePlan planned) {
    entry.put("id", node.id());
    entry.set("flowKw", JSON.valueToTree(planned.flowKw()));
    entry.set("aggregateKw", JSON.valueToTree(planned.aggregateKw()));
    entry.set("importLimitKw", limit(node.importLimitKw()));
    entry.set("exportLimitKw", limit(node.exportLimitKw()));
  }

  private static ObjectNode addBaseline(ObjectNode entry, Figures figures) {
    entry.put("withinLimits", !figures.baselineBreaksLimits());
    figures.baselineCost().ifPresent(cost -> entry.put("cost", cost));
    figures.baselinePeakKw().ifPresent(peak -> entry.put("peakKw", peak));
    return entry;
  }

  private static void addIdleBaseline(ObjectNode json, Figures figures) {
    figures
        .saving()
        .ifPresent(
            saving -> addBaseline(json.putObject(IDLE_BASELINE), figures).put("saving", saving));
  }

  private static void addGroups(ObjectNode json, Outcome.Turnout turnout) {
    json.put("groups", turnout.groups());
    for (GroupLeftOut left : turnout.groupsLeftOut()) {
      json.withArrayProperty("groupsLeftOut")
          .addObject()
          .put("group", left.group())
          .put("reason", ReportWording.whyLeftOut(left));
    }
  }

  private static void addExplanation(ObjectNode json, Outcome outcome, Grid grid) {
    json.put("stopReason", emptyAsNull(outcome.effort().stopReason()));
    json.set("missing", missing(outcome));
    for (NodeReserve reserve : outcome.turnout().reserves()) {
      ObjectNode entry = json.withArrayProperty("reserves").addObject();
      if (reserve.node() > 0) {
        entry.put("node", grid.network().get(reserve.node() - 1).id());
      }
      entry.set("reserveKw", JSON.valueToTree(reserve.reserveKw()));
    }
  }

  /** What the root, which has no id, and each node drew in a period. */
  public static ArrayNode deliveries(List<NodeDelivery> nodes) {
    ArrayNode all = JSON.createArrayNode();
    for (NodeDelivery node : nodes) {
      all.addObject()
          .put("id", emptyAsNull(node.id()))
          .put("agents", node.agents())
          .put("filledAgents", node.filledAgents())
          .put("deliveredKw", node.deliveredKw())
          .put("plannedKw", node.plannedKw())
          .put("plannedFlowKw", node.plannedFlowKw())
          .put("flowKw", node.flowKw())
          .put(
              "importLimitKw",
              Double.isFinite(node.importLimitKw()) ? (Double) node.importLimitKw() : null)
          .removeNulls();
    }
    return all;
  }

  /** Who took no part in a run, and why. */
  public static ArrayNode missing(Outcome outcome) {
    ArrayNode missing = JSON.createArrayNode();
    for (Absence absence : outcome.turnout().missing()) {
      ObjectNode entry =
          missing
              .addObject()
              .put("reason", absence.cause().label())
              .put("refusal", emptyAsNull(absence.refusal()))
              .put("node", emptyAsNull(absence.node()))
              .put("members", absence.members())
              .put("agents", absence.agents());
      if (absence.pool()) {
        entry.put("pool", String.join(" ", absence.blocks()));
      } else {
        entry.set("blocks", JSON.valueToTree(absence.blocks()));
      }
      entry.removeNulls();
    }
    return missing;
  }

  private static @Nullable String emptyAsNull(String text) {
    return text.isEmpty() ? null : text;
  }

  private static void addNodes(ObjectNode json, Plan plan, Grid grid) {
    json.put("deviceCost", plan.deviceCost())
        .put("shortfallKwh", plan.shortfallKwh())
        .put("overloadKwh", plan.overloadKwh());
    ArrayNode nodes = json.putArray("nodes");
    for (NetworkNode node : grid.network()) {
      NodePlan planned = plan.nodes().get(nodes.size());
      ObjectNode entry = nodes.addObject();
      addFlows(entry, node, planned);
      entry.set("congestionPricePerKwh", JSON.valueToTree(planned.congestionPricePerKwh()));
    }
  }

  private static JsonNode limit(double[] kw) {
    return DoubleStream.of(kw).allMatch(Double::isFinite) ? JSON.valueToTree(kw) : JSON.nullNode();
  }

  private static void addShortage(ObjectNode json, Shortage shortage, Grid grid) {
    ObjectNode entry = json.putObject("shortage").put("leastKwh", shortage.leastKwh());
    entry.set("periods", starts(shortage.periods(), grid.horizon()));
    entry.set("unservedKw", JSON.valueToTree(shortage.unservedKw()));
    for (NodeShortage node : shortage.nodes()) {
      entry
          .withArrayProperty("nodes")
          .addObject()
          .put("id", grid.network().get(node.node() - 1).id())
          .set("periods", starts(node.periods(), grid.horizon()));
    }
  }

  private static JsonNode starts(int[] periods, Horizon horizon) {
    return JSON.valueToTree(
        IntStream.of(periods).mapToObj(t -> horizon.format(horizon.startOf(t))).toList());
  }
}
