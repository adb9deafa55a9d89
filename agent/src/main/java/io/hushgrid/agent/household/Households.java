package io.hushgrid.agent.household;

import io.hushgrid.agent.device.Flexibility;
import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.RunConditions;
import io.hushgrid.agent.flex.PlannedSchedules;
import io.hushgrid.agent.flex.UnpackedQuestion;
import io.hushgrid.agent.model.Commitment;
import io.hushgrid.protocol.query.FixedPoint;
import io.hushgrid.schemas.message.Question;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The households that one member answers for in one cohort, with their patterns and their iterates.
 * One thread at a time may use it.
 *
 * <p>Their answers add up in the cohort's unit, which leaves each member the range of one
 * household.
 */
public final class Households {
  /**
   * A household as it was when its member enrolled.
   *
   * @param household Its devices.
   * @param usable False if they only stand for its last schedule, so that it gets no plan.
   */
  public record Frozen(Household household, boolean usable) {}

  private final List<Frozen> frozen;
  private final RunConditions conditions;
  private final FixedPoint unit;
  private @Nullable Commitment committed;
  private List<Flexibility> flexibilities;
  private int projectionsDone;
  private long[] lastIterate = {};

  /** At least one household, in an order that is the same after a restart. */
  public Households(List<Frozen> frozen, RunConditions conditions, FixedPoint unit) {
    this.frozen = List.copyOf(frozen);
    this.conditions = conditions;
    this.unit = unit;
    flexibilities = prepared();
  }

  /**
   * Brings them to where their cohort stands.
   *
   * @param commitment the wave in which their member has committed, if it has, with its seed
   * @param projections every projection that the cohort has been asked, in order
   */
  public void catchUp(@Nullable Commitment commitment, List<Question> projections) {
    if (!Objects.equals(commitment, committed)) {
      committed = commitment;
      flexibilities = prepared();
    }
    for (; projectionsDone < projections.size(); projectionsDone++) {
      int periods = conditions.horizon().periods();
      lastIterate = sum(UnpackedQuestion.of(projections.get(projectionsDone), periods));
    }
  }

  /** The sum of their plain answers to the latest query. Asking again gives the same. */
  public long[] answer(Question.Stage stage, UnpackedQuestion question) {
    return stage == Question.Stage.ITERATION ? lastIterate : sum(question);
  }

  /** Each one's part of a settlement, by its id, but for those that cannot follow theirs. */
  public Map<String, PlannedSchedules> plans(UnpackedQuestion settlement) {
    Map<String, PlannedSchedules> plans = new LinkedHashMap<>();
    for (int i = 0; i < frozen.size(); i++) {
      if (frozen.get(i).usable) {
        plans.put(frozen.get(i).household.id(), flexibilities.get(i).plan(settlement));
      }
    }
    plans.values().removeIf(plan -> !plan.followable());
    return plans;
  }

  private long[] sum(UnpackedQuestion question) {
    long[] sum = flexibilities.get(0).answer(question);
    for (Flexibility other : flexibilities.subList(1, flexibilities.size())) {
      long[] answer = other.answer(question);
      Arrays.setAll(sum, i -> sum[i] + answer[i]);
    }
    return sum;
  }

  private List<Flexibility> prepared() {
    return IntStream.range(0, frozen.size())
        .mapToObj(i -> frozen.get(i).household.flexibility(conditions, unit, commitmentOf(i)))
        .toList();
  }

  /**
   * Under one seed, like households would all take the same pattern. The first has the member's.
   */
  private @Nullable Commitment commitmentOf(int index) {
    return committed == null
        ? null
        : new Commitment(
            committed.wave(), committed.few(), committed.seed() + ((long) index << 32));
  }
}
