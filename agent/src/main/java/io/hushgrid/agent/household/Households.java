package io.hushgrid.agent.household;

import io.hushgrid.agent.device.Flexibility;
import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.RunConditions;
import io.hushgrid.agent.flex.AnswerSum;
import io.hushgrid.agent.flex.DeviceSchedule;
import io.hushgrid.agent.flex.PlannedSchedules;
import io.hushgrid.agent.flex.UnpackedQuestion;
import io.hushgrid.agent.model.Commitment;
import io.hushgrid.protocol.query.FixedPoint;
import io.hushgrid.schemas.message.Projection;
import io.hushgrid.schemas.message.Question;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The households that one member answers for in one cohort, with their patterns and their iterates.
 * One thread at a time may use it.
 */
public final class Households {
  /** Below this many households, a part is not worth another thread. */
  private static final int LEAST_PART = 16;

  /** Each part has a sum of its own, so their number bounds the memory that an answer takes. */
  private static final int MOST_PARTS = 32;

  /**
   * A household as it was when its member enrolled.
   *
   * @param household Its devices.
   * @param usable False if they only stand for its last schedule, so that it gets no plan.
   */
  public record Frozen(Household household, boolean usable) {}

  /**
   * What the cohort means for their answers.
   *
   * @param unit Its fixed point.
   * @param mostNarrow The most curvature that a member gives for a direction of a basis.
   * @param statedAgents How many households the operator takes them to be.
   * @param waveOf The wave that each commits in, by its index.
   */
  public record InCohort(
      FixedPoint unit, double mostNarrow, int statedAgents, IntUnaryOperator waveOf) {}

  /** Does the parts of some work, perhaps on several threads. */
  public interface Spread {
    /** The result of each part, in order. */
    <T> List<T> over(int parts, IntFunction<T> work);
  }

  /**
   * Their parts of a settlement.
   *
   * @param byId Each one's schedules, but for those that are unusable or cannot follow theirs.
   * @param totalKw The sum that the member confirmed, which counts those too.
   */
  public record Plans(Map<String, PlannedSchedules> byId, double[] totalKw) {}

  private final List<Frozen> frozen;
  private final RunConditions conditions;
  private final InCohort cohort;
  private final Spread spread;
  private final Flexibility[] flexibilities;
  private final int parts;
  private List<Commitment> committed = List.of();
  private int iterationsDone;
  private @Nullable Question firstIteration;
  private Sparse lastIterate = Sparse.of(new long[0]);

  /** An answer without its zeros. A gateway's candidates leave nearly every slot empty. */
  private record Sparse(int length, int[] places, long[] values) {
    static Sparse of(long[] entries) {
      int[] places = IntStream.range(0, entries.length).filter(i -> entries[i] != 0).toArray();
      return new Sparse(
          entries.length, places, IntStream.of(places).mapToLong(i -> entries[i]).toArray());
    }

    long[] entries() {
      long[] entries = new long[length];
      for (int i = 0; i < places.length; i++) {
        entries[places[i]] = values[i];
      }
      return entries;
    }
  }

  /** At least one household, in an order that is the same after a restart. */
  public Households(List<Frozen> frozen, RunConditions conditions, InCohort cohort, Spread spread) {
    this.frozen = List.copyOf(frozen);
    this.conditions = conditions;
    this.cohort = cohort;
    this.spread = spread;
    // The parts follow from the count alone, so that sums round alike on every machine.
    parts = Math.max(1, Math.min(MOST_PARTS, frozen.size() / LEAST_PART));
    flexibilities = new Flexibility[frozen.size()];
    Arrays.setAll(flexibilities, this::prepared);
  }

  /**
   * Brings them to where their cohort stands.
   *
   * @param waves the waves that stand, by index, each with the member's seed
   * @param iterations the projections or candidates that the cohort has been asked since any wave,
   *     in order, and as the same objects in each call
   */
  @SuppressWarnings("ReferenceEquality") // An equal question after a wave is another iteration.
  public void catchUp(List<Commitment> waves, List<Question> iterations) {
    List<Commitment> before = committed;
    committed = List.copyOf(waves);
    Question first = iterations.isEmpty() ? null : iterations.get(0);
    // A wave undoes the moves before it, even if it is one that stood already.
    boolean undone = iterationsDone > 0 && first != firstIteration;
    iterationsDone = undone ? 0 : iterationsDone;
    firstIteration = first;
    for (int i = 0; (undone || !waves.equals(before)) && i < flexibilities.length; i++) {
      if (undone || !commitmentOf(i, before).equals(commitmentOf(i, waves))) {
        flexibilities[i] = prepared(i);
      }
    }
    for (; iterationsDone < iterations.size(); iterationsDone++) {
      int periods = conditions.horizon().periods();
      lastIterate =
          Sparse.of(sum(UnpackedQuestion.of(shared(iterations.get(iterationsDone)), periods)));
    }
  }

  /** The operator divides a shift by the number that it was told, which may be rounded. */
  private Question shared(Question step) {
    double part = (double) cohort.statedAgents / frozen.size();
    return step instanceof Projection whole
        ? new Projection(
            Arrays.stream(whole.shiftKw()).map(kw -> kw * part).toArray(), whole.epsCvg())
        : step;
  }

  /** The sum of their plain answers to the latest query. Asking again gives the same. */
  public long[] answer(Question.Stage stage, UnpackedQuestion question) {
    return stage == Question.Stage.ITERATION ? lastIterate.entries() : sum(question);
  }

  /** Each one's part of a settlement. */
  public Plans plans(UnpackedQuestion settlement) {
    List<PlannedSchedules> all =
        spread
            .over(
                parts,
                part -> indicesOf(part).mapToObj(i -> flexibilities[i].plan(settlement)).toList())
            .stream()
            .flatMap(List::stream)
            .toList();
    Plans plans = new Plans(new LinkedHashMap<>(), new double[conditions.horizon().periods()]);
    for (int i = 0; i < all.size(); i++) {
      for (DeviceSchedule device : all.get(i).schedules()) {
        Arrays.setAll(plans.totalKw, t -> plans.totalKw[t] + device.kw()[t]);
      }
      if (frozen.get(i).usable && all.get(i).followable()) {
        plans.byId.put(frozen.get(i).household.id(), all.get(i));
      }
    }
    return plans;
  }

  private long[] sum(UnpackedQuestion question) {
    List<AnswerSum> sums =
        spread.over(
            parts,
            part -> {
              AnswerSum sum = new AnswerSum(question.codec());
              indicesOf(part).forEach(i -> flexibilities[i].addTo(sum, question));
              return sum;
            });
    return sums.stream().reduce(AnswerSum::plus).orElseThrow().answer(cohort.mostNarrow);
  }

  private IntStream indicesOf(int part) {
    long size = flexibilities.length;
    return IntStream.range((int) (part * size / parts), (int) ((part + 1) * size / parts));
  }

  private Flexibility prepared(int index) {
    return frozen
        .get(index)
        .household
        .flexibility(conditions, cohort.unit, commitmentOf(index, committed).orElse(null));
  }

  /**
   * Under one seed, like households would all take the same pattern. The first has the member's.
   */
  private Optional<Commitment> commitmentOf(int index, List<Commitment> waves) {
    if (waves.isEmpty()) {
      return Optional.empty();
    }
    return waves.stream()
        .skip(cohort.waveOf.applyAsInt(index))
        .findFirst()
        .map(wave -> wave.withSeedPlus((long) index << 32));
  }
}
