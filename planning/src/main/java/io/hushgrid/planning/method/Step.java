package io.hushgrid.planning.method;

import static java.util.Objects.requireNonNull;

import io.hushgrid.schemas.message.Disaggregation;
import io.hushgrid.schemas.message.OfferCurve;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.Question;
import io.hushgrid.schemas.message.Settlement;
import io.hushgrid.schemas.message.Shortage;
import io.hushgrid.schemas.message.Status;
import io.hushgrid.schemas.message.Wave;
import java.util.List;
import java.util.Map;

/** What a planner does next. Each map has an entry for every node with agents. */
public sealed interface Step {
  /** Has these waves commit, if there are any, and then asks one more question. */
  record AskFleet(Map<Integer, Question> questions, Map<Integer, List<Wave>> waves)
      implements Step {
    /** Questions alone. */
    public AskFleet(Map<Integer, Question> questions) {
      this(questions, Map.of());
    }

    /** A question for a fleet at the root. */
    public AskFleet(Question question) {
      this(Map.of(0, question));
    }
  }

  /** A step with which the search stops. */
  sealed interface Stop extends Step {
    /** Why it stops. */
    StopReason stopReason();
  }

  /** Proposes a plan, for the confirming round. */
  record Settle(Plan plan, Map<Integer, Disaggregation> parts, Status status, StopReason stopReason)
      implements Stop {
    /** For a planner that names no reason. */
    public Settle(Plan plan, Map<Integer, Disaggregation> parts, Status status) {
      this(
          plan,
          parts,
          status,
          status == Status.OPTIMAL ? StopReason.GAP_CLOSED : StopReason.STALLED);
    }

    /**
     * What a node's groups are told. It leaves the other nodes out, so that it does not grow with
     * the network.
     */
    public Settlement at(int node) {
      return new Settlement(plan.with(List.of(), 0), requireNonNull(parts.get(node)), status);
    }
  }

  /** Ends the run with a plan that the schedules confirm to within some kW. */
  record Adopt(Plan plan, Status status, double mismatchKw, StopReason stopReason)
      implements Stop {}

  /** Ends an offer with its curve. */
  record Offer(OfferCurve curve) implements Step {}

  /** Ends the run with a proof that no plan exists. */
  record Refute(Shortage shortage) implements Stop {
    @Override
    public StopReason stopReason() {
      return StopReason.INFEASIBLE;
    }
  }

  /** Ends the run with neither, and tells its user the reason. */
  record Fail(String reason, StopReason stopReason) implements Stop {
    /** The end of a search that has found neither a plan nor a proof. */
    public static Fail noPlan(boolean outOfTime, int rounds, StopReason stopReason) {
      return new Fail(
          outOfTime
              ? "the time limit passed before any plan was found; allow more time"
              : "no plan was found in " + rounds + " rounds, nor a proof that none exists",
          stopReason);
    }

    /** For a planner that names no reason. */
    public Fail(String reason) {
      this(reason, StopReason.STALLED);
    }
  }
}
