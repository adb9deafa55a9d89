package io.hushgrid.auditor;

import static java.util.Objects.requireNonNull;

import io.hushgrid.protocol.cohort.Cohort;
import io.hushgrid.protocol.query.ConfirmationCodec;
import io.hushgrid.protocol.query.ConfirmationCodec.Consequences;
import io.hushgrid.protocol.query.DrawnCodec;
import io.hushgrid.protocol.query.QuestionCodec;
import io.hushgrid.protocol.run.GroupState;
import io.hushgrid.protocol.run.Recorded;
import io.hushgrid.schemas.message.Cut;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.GroupFault;
import io.hushgrid.schemas.message.Query;
import io.hushgrid.schemas.message.Question.Stage;
import io.hushgrid.schemas.message.Settlement;
import io.hushgrid.schemas.message.Wave;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What one group's sums prove. */
final class GroupSums {
  final Cohort cohort;
  final int node;
  private final int periods;
  private final boolean pricesShortfalls;
  private final Map<Integer, RoundTotal> proofs = new HashMap<>();
  private @Nullable Query query;
  private @Nullable SurveyedFleet survey;
  private @Nullable Recorded<Settlement> settlement;
  private @Nullable Confirmed confirmed;
  private @Nullable String impossible;
  private DrawnCodec.@Nullable Amounts drawn;
  private boolean hadWave;
  private boolean waveStands;
  private long[] latestTotal = {};

  /** A settlement, and what the round after it said of the schedules. */
  record Confirmed(
      Recorded<Settlement> settlement,
      double[] kw,
      Consequences own,
      double bills,
      double compensation) {}

  GroupSums(Cohort cohort, Grid grid, GroupState said) {
    this.cohort = cohort;
    node = grid.nodeNumber(cohort.node());
    periods = grid.horizon().periods();
    pricesShortfalls = grid.shortfallPricePerKwh() != null;
    hadWave = said.hasHadWave();
    waveStands = !said.waves().isEmpty();
  }

  /** Takes over the group's earlier sums, unless it has lost a block since. */
  void inherit(GroupSums earlier) {
    if (Set.copyOf(cohort.blocks()).equals(Set.copyOf(earlier.cohort.blocks()))) {
      proofs.putAll(earlier.proofs);
    }
  }

  void asked(Query next) {
    Stage stage = next.question().stage();
    boolean surveys = stage == Stage.SURVEY;
    Flaw.require(
        surveys == (query == null), "a cohort's first question, and no other, is the survey");
    Flaw.require(!surveys || !hadWave, "a survey needs the devices as they were before any wave");
    Flaw.require(
        (stage == Stage.CONFIRMATION) == (settlement != null),
        "a settlement is followed by its own confirmation, and nothing else is");
    query = next;
    latestTotal = new long[0];
  }

  /** Takes the latest query's total, which has been checked against its shares. */
  void learn(long[] total) {
    if (query == null) {
      return;
    }
    QuestionCodec codec = QuestionCodec.of(query.question(), periods);
    if (codec instanceof DrawnCodec asked) {
      drawn = asked.read(total, cohort.fixedPoint());
      return;
    }
    RoundTotal answer = RoundTotal.read(codec, total, cohort.fixedPoint());
    SurveyedFleet fleet =
        survey == null ? SurveyedFleet.read(codec, total, cohort.headcount()) : survey;
    Optional<String> why = fleet.whyImpossible(answer, waveStands);
    if (why.isPresent()) {
      impossible =
          "impossible totals in round %s: %s; some agent sent a false share"
              .formatted(query.round(), why.get());
      return;
    }
    survey = fleet;
    latestTotal = total;
    Stage stage = query.question().stage();
    if (stage == Stage.CONFIRMATION) {
      ConfirmationCodec layout = (ConfirmationCodec) codec;
      confirmed =
          new Confirmed(
              requireNonNull(settlement),
              answer.pointsKw().get(0),
              answer.own(),
              layout.bills(total),
              layout.compensation(total));
    } else if (provesCuts(stage)) {
      proofs.put(query.round(), answer);
    }
  }

  /**
   * Once devices have committed, a sum bounds only their patterns, and so proves no cut. Taking the
   * waves back does not change that.
   */
  private boolean provesCuts(Stage stage) {
    return switch (stage) {
      case SURVEY, SEARCH -> !hadWave;
      case ITERATION, CONFIRMATION -> false;
    };
  }

  void settled(Recorded<Settlement> proposed) {
    Flaw.require(settlement == null, "a cohort has one settlement");
    settlement = proposed;
  }

  /** A wave withdraws any settlement. */
  void committed(Wave wave) {
    hadWave = true;
    waveStands = wave.index() != Wave.NONE;
    settlement = null;
    confirmed = null;
  }

  /** The group's part of a cut. */
  RoundTotal.HalfSpace proves(Cut cut, String name) {
    RoundTotal answer = proofs.get(cut.round());
    if (answer == null || cut.index() < 0 || cut.prefix() < 0 || cut.prefix() > periods) {
      throw new Flaw("%s names no sum of this cohort that proves a cut", name);
    }
    if (cut.prefix() == 0) {
      Flaw.require(
          !pricesShortfalls || answer.supports().isEmpty(),
          "%s is a support value, which does not hold for cars that may go short",
          name);
      return answer
          .stated(cut.index(), periods)
          .orElseThrow(() -> new Flaw("%s names no support value of that round", name));
    }
    Flaw.require(
        !survey().hasGeneralDevices(),
        "%s is a prefix cut, which does not hold for a fleet with general devices",
        name);
    Flaw.require(
        cut.index() < answer.orderings().size(), "%s names no ordering of that round", name);
    return answer.prefix(cut.index(), cut.prefix());
  }

  SurveyedFleet survey() {
    return Flaw.requirePresent(survey, "the cohort's survey has no possible total");
  }

  DrawnCodec.Amounts drawn() {
    return Flaw.requirePresent(drawn, "it states deliveries that no round summed");
  }

  Confirmed confirmed() {
    return Flaw.requirePresent(confirmed, "it adopts no settlement that a round confirmed");
  }

  /** Whether its latest total shows a fault, under the waves that stood. */
  boolean shows(GroupFault fault, List<Wave> waves) {
    return query != null
        && latestTotal.length > 0
        && GroupFaults.shows(
            fault, QuestionCodec.of(query.question(), periods), latestTotal, this, waves);
  }

  Optional<String> impossible() {
    return Optional.ofNullable(impossible);
  }
}
