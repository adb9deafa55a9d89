package io.hushgrid.result;

import static java.util.Objects.requireNonNull;

import io.hushgrid.schemas.message.Absence;
import io.hushgrid.schemas.message.Bills;
import io.hushgrid.schemas.message.FlowCommitment;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.GroupLeftOut;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Plan;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Numbers and findings as people read them, the same in a terminal and on a page. */
public final class ReportWording {
  /** What the result means when some devices were planned within a part of what they can do. */
  public static final String SAFE_SET =
      "This method planned some devices, such as batteries with losses, within a safe set that is smaller than their true one. The status and the lower bound refer to those sets; newton plans them in full.";

  private ReportWording() {}

  /** A sum of money, or an energy or power, with the decimals that its size calls for. */
  public static String amount(double value) {
    double size = Math.abs(value);
    if (size < 5e-5) {
      return "0";
    }
    return String.format(Locale.ROOT, size >= 1 ? "%,.2f" : "%.4f", value);
  }

  /** A cost, with the grid's currency if it names one. */
  public static String cost(double value, Grid grid) {
    return (amount(value) + " " + grid.currency()).strip();
  }

  /** A power or an energy, to about four digits. */
  public static String quantity(double value) {
    double size = Math.abs(value);
    if (size < 1e-6) {
      return "0";
    }
    return size >= 10
        ? String.format(Locale.ROOT, size >= 1000 ? "%,.0f" : "%.1f", value)
        : BigDecimal.valueOf(value).round(new MathContext(3)).stripTrailingZeros().toPlainString();
  }

  /** A fraction as a percentage. */
  public static String percent(double fraction) {
    return String.format(Locale.ROOT, "%.1f%%", 100 * fraction);
  }

  /** An optimality gap as a percentage, rounded so that it never looks smaller than it is. */
  public static String gap(double fraction) {
    return fraction < 1e-7
        ? "<0.00001%"
        : BigDecimal.valueOf(100 * fraction)
                .round(new MathContext(2, RoundingMode.UP))
                .stripTrailingZeros()
                .toPlainString()
            + "%";
  }

  /** A number of things, such as "1 round" or "1,200 rounds". */
  public static String count(long count, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
  }

  /** The work that a run took. */
  public static String effort(RunResult result) {
    return String.format(
        Locale.ROOT,
        "%s, %s, %s, %.1f s",
        count(result.rounds(), "round"),
        count(result.masterSolves(), "master solve"),
        count(result.cuts(), "cut"),
        result.seconds());
  }

  /** How the plan compares with its baseline, or why it cannot be compared. */
  public static String saving(Figures figures) {
    if (figures.saving().isEmpty()) {
      return figures.baselineBreaksLimits()
          ? "no supply could serve "
              + figures.baselineName()
              + ", so there is no cost to compare with"
          : "the baseline is worked out when the run ends";
    }
    double saving = figures.saving().getAsDouble();
    return amount(Math.abs(saving))
        + (figures.savingFraction().isPresent()
            ? " (" + percent(Math.abs(figures.savingFraction().getAsDouble())) + ")"
            : "")
        + (saving > -5e-5 ? " less" : " more")
        + " than "
        + figures.baselineName()
        + (figures.baselineBreaksLimits() ? ", which would break the grid's limits" : "")
        + (figures.idle() || saving <= 0
            ? ""
            : "; that fills tanks and batteries at once, so it flatters a fleet that has any");
  }

  /** What a plan leaves unserved or overloads, and who is outside it, and what was amiss. */
  public static List<String> cautions(RunResult result) {
    Outcome outcome = result.outcome().orElseThrow();
    List<String> cautions = new ArrayList<>();
    Plan plan = outcome.plan();
    if (plan != null && plan.shortfallKwh() >= 1e-3) {
      cautions.add(
          "Cars get %s kWh less than they could take. Only its own agent knows a car's part."
              .formatted(quantity(plan.shortfallKwh())));
    }
    if (plan != null && plan.overloadKwh() >= 1e-3) {
      cautions.add(
          "Limits that have a price are passed by %s kWh in all."
              .formatted(quantity(plan.overloadKwh())));
    }
    cautions.addAll(trading(result, outcome));
    for (GroupLeftOut left : outcome.turnout().groupsLeftOut()) {
      cautions.add("Group " + left.group() + " was left out (" + whyLeftOut(left) + ").");
    }
    outcome.turnout().missing().forEach(absence -> cautions.add(missing(absence)));
    result.warnings().forEach(clause -> cautions.add("Warning: " + clause + "."));
    return cautions;
  }

  private static List<String> trading(RunResult result, Outcome outcome) {
    List<String> notes = new ArrayList<>();
    Grid grid = result.announcement().grid();
    Plan plan = outcome.plan();
    for (FlowCommitment promised : plan == null ? List.<FlowCommitment>of() : grid.commitments()) {
      FlowCommitment.Strayed strayed =
          promised.strayedBy(
              requireNonNull(plan).flowKwAt(promised.node()), grid.horizon().hours());
      notes.add(
          "Against the commitment %s, the flow is %s kWh above and %s kWh below, which costs %s."
              .formatted(
                  promised.name(),
                  quantity(strayed.aboveKwh()),
                  quantity(strayed.belowKwh()),
                  amount(strayed.cost())));
    }
    Bills bills = outcome.result().bills();
    if (bills != null) {
      notes.add(
          "Households' bills come to %s, and they claim a compensation of %s. %s"
              .formatted(
                  amount(bills.billCost()),
                  amount(bills.compensation()),
                  bills.plausible()
                      ? "That is plausible, and not proven."
                      : "The other sums rule that out, so some member's claim is false."));
    }
    if (outcome.result().offer() != null) {
      notes.add(OfferFigures.RELAXED);
    }
    return notes;
  }

  /** Who took no part and why, as a sentence. */
  public static String missing(Absence absence) {
    String who =
        absence.pool()
            ? "Pool %s, with %s,"
                .formatted(String.join(" ", absence.blocks()), count(absence.agents(), "household"))
            : count(absence.members(), "gateway");
    String where = absence.node().isEmpty() ? "" : " at " + absence.node();
    String why = (absence.cause().label() + " " + absence.refusal()).strip();
    return "%s%s took no part (%s).".formatted(who, where, why);
  }

  /** Why a group was left out, as a name for results and metrics. */
  public static String whyLeftOut(GroupLeftOut left) {
    if (left.fault() != null) {
      return left.fault().label();
    }
    return left.impossible() ? "impossible-sum" : "not-answering";
  }

  /** Ascending periods as stretches of time, each "start to end". */
  public static List<String> stretches(Horizon horizon, int[] periods) {
    List<String> stretches = new ArrayList<>();
    int from = 0;
    for (int i = 0; i < periods.length; i++) {
      if (i + 1 == periods.length || periods[i + 1] != periods[i] + 1) {
        stretches.add(
            horizon.format(horizon.startOf(periods[from]))
                + " to "
                + horizon.format(horizon.startOf(periods[i] + 1)));
        from = i + 1;
      }
    }
    return stretches;
  }
}
