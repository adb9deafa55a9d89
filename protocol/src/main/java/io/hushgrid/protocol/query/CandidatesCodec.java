package io.hushgrid.protocol.query;

import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.crypto.Hash;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Candidates;
import io.hushgrid.schemas.message.Move;
import io.hushgrid.schemas.message.PricePoint;
import io.hushgrid.schemas.message.PriceSteps;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Candidates. The answer's first point is the total that is held. Then come the changes to it, by
 * slot, and last the own cost of each of those points.
 */
public final class CandidatesCodec extends QuestionCodec {
  /** The most slots. */
  public static final int MOST_SLOTS = 31;

  /** The most patterns in a slot, and the most schedules in a pattern. */
  public static final int MOST_CHOICES = 8;

  /** The most entries in an answer. */
  private static final int MOST_ENTRIES = 100_000;

  /** The most prices in one period's steps. */
  public static final int MOST_STEPS = 12;

  /** The most rounds of candidates that a cohort answers. */
  public static final int MOST_ROUNDS = 60;

  private final Candidates question;
  private final @Nullable Mix start;
  private @Nullable Bytes digest;

  CandidatesCodec(Candidates question, int periods) {
    super(periods, NEWTON);
    this.question = question;
    start = question.start() == null ? null : Mix.of(question.start(), periods);
    checkSlots();
    bounded(
        question.prices().length == periods
            && Arrays.stream(question.prices()).allMatch(CandidatesCodec::isInRange)
            && question.noise() >= PricesCodec.LEAST_SMOOTHING
            && isInRange(question.noise()),
        "the prices or their noise are out of range");
    bounded(
        question.costs().size() == periods
            && question.costs().stream().allMatch(CandidatesCodec::isConvex),
        "each period needs prices that step up, at most " + MOST_STEPS + " of them");

    bounded(
        question.recall() == null || (start == null && question.recall() >= 0),
        "it starts or recalls, and not both");
    checkMoves();
  }

  private void checkSlots() {
    bounded(
        IntStream.of(question.patterns(), question.schedules())
                .allMatch(count -> count >= 1 && count <= MOST_CHOICES)
            && question.mixingSlots() >= 0
            && question.mixingSlots() <= question.slots()
            && question.slots() <= mostSlots(periods(), question.perSlot())
            && question.chance() >= 0
            && question.chance() <= 1,
        "the slots, their candidates or their chance are out of range");
  }

  private void checkMoves() {
    int before = -1;
    for (Move move : question.taken()) {
      Rejection.require(
          start == null
              && question.recall() == null
              && move.slot() > before
              && Arrays.stream(move.weights())
                  .allMatch(weight -> weight >= 0 && weight <= Mix.WHOLE_WEIGHT)
              && Arrays.stream(move.weights()).sum() <= Mix.WHOLE_WEIGHT,
          Reason.NOT_A_MIX,
          "a slot has one move, whose weights add up to at most 2^40");
      before = move.slot();
    }
  }

  /** The most slots whose answer still fits a record. */
  public static int mostSlots(int periods, int perSlot) {
    return Math.min(MOST_SLOTS, (MOST_ENTRIES / (periods + Money.ENTRIES) - 1) / perSlot);
  }

  private static boolean isInRange(double value) {
    return Math.abs(value) <= PricesCodec.MAX_PRICE;
  }

  private static boolean isConvex(PriceSteps steps) {
    return steps.prices().length == steps.changesKw().length + 1
        && steps.prices().length <= MOST_STEPS
        && ascends(steps.prices())
        && ascends(steps.changesKw());
  }

  private static boolean ascends(double[] values) {
    return IntStream.range(0, values.length)
        .allMatch(i -> isInRange(values[i]) && (i == 0 || values[i - 1] <= values[i]));
  }

  /** Which pattern a slot's candidate is in, where 0 is the one that stands. */
  public static int patternOf(Candidates asked, int slot, int candidate) {
    return slot < asked.mixingSlots() ? 0 : candidate / asked.schedules();
  }

  /** Whether a move is one of those that a question offered, so that every device can follow it. */
  public static boolean allows(Candidates asked, Move move) {
    int[] patterns =
        IntStream.range(0, move.weights().length)
            .filter(i -> move.weights()[i] > 0)
            .map(i -> patternOf(asked, move.slot(), i))
            .distinct()
            .toArray();
    return move.slot() < asked.slots()
        && move.weights().length == asked.perSlot()
        && patterns.length == 1
        && (patterns[0] == 0 || Arrays.stream(move.weights()).sum() == Mix.WHOLE_WEIGHT);
  }

  @Override
  public <R> R match(Cases<R> cases) {
    return cases.candidates(this);
  }

  @Override
  public int points() {
    return 1 + question.slots() * question.perSlot();
  }

  @Override
  public int totals() {
    return 1;
  }

  @Override
  int tail() {
    return points() * Money.ENTRIES;
  }

  /** What is asked. */
  public Candidates question() {
    return question;
  }

  /** An agent's next secret seed, which follows from its last one and from all that is asked. */
  public Bytes seedAfter(Bytes seed) {
    return Hash.of("hushgrid/candidates/v3").add(seed).add(digest()).finish();
  }

  private Bytes digest() {
    if (digest == null) {
      Hash hash =
          Hash.of("hushgrid/candidates-asked/v3")
              .add(Objects.requireNonNullElse(question.recall(), -1))
              .add(question.slots())
              .add(question.mixingSlots())
              .add(question.patterns())
              .add(question.schedules());
      List<double[]> numbers =
          new ArrayList<>(
              List.of(question.prices(), new double[] {question.chance(), question.noise()}));
      question.costs().forEach(steps -> numbers.addAll(List.of(steps.changesKw(), steps.prices())));
      question.taken().forEach(move -> hash.add(move.slot()).add(Entries.pack(move.weights())));
      for (int i = 0; start != null && i < start.weights().length; i++) {
        hash.add(start.weights()[i]);
        for (PricePoint at : List.of(start.prices().get(i), start.prices().get(i).unanchored())) {
          double stiffness = at.anchor() == null ? -1 : at.anchor().stiffness();
          numbers.addAll(
              List.of(
                  at.prices(),
                  new double[] {
                    at.smoothing(), at.preference(), at.ownCosts() ? 1 : 0, stiffness
                  }));
        }
      }
      numbers.forEach(
          row ->
              hash.add(
                  Entries.pack(Arrays.stream(row).mapToLong(Double::doubleToLongBits).toArray())));
      digest = hash.finish();
    }
    return digest;
  }

  /** The schedules to hold, unless it goes on from the last candidates. */
  public Optional<Mix> start() {
    return Optional.ofNullable(start);
  }

  /** Which point a candidate is. */
  public static int indexOf(Candidates asked, int slot, int candidate) {
    return 1 + slot * asked.perSlot() + candidate;
  }

  /** Adds to a point's own cost. */
  public void addOwnCost(long[] answer, int index, double amount) {
    Money.add(answer, tailStart() + index * Money.ENTRIES, amount);
  }

  /** A point's own cost in a total. */
  public double ownCost(long[] total, int index) {
    return Money.get(total, tailStart() + index * Money.ENTRIES);
  }
}
