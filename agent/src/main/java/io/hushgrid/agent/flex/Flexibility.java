package io.hushgrid.agent.flex;

import static java.util.Objects.requireNonNull;

import io.hushgrid.protocol.query.FixedPoint;
import io.hushgrid.protocol.query.Mix;
import io.hushgrid.protocol.query.Ordering;
import io.hushgrid.protocol.query.QuestionLayout;
import io.hushgrid.protocol.query.SurveyLayout;
import io.hushgrid.schemas.message.Confirmation;
import io.hushgrid.schemas.message.ExtremePoints;
import io.hushgrid.schemas.message.FarthestPoints;
import io.hushgrid.schemas.message.OrderingMix;
import io.hushgrid.schemas.message.Prices;
import io.hushgrid.schemas.message.Projection;
import io.hushgrid.schemas.message.Question;
import io.hushgrid.schemas.message.SubsetTotal;
import io.hushgrid.schemas.message.SupportValue;
import io.hushgrid.schemas.message.Survey;
import io.hushgrid.schemas.message.Windows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One agent's frozen devices, and its plain answer to every question. Each device's part is rounded
 * on its own and added in integers, so a sum does not depend on how devices divide among agents.
 *
 * <p>Projections change its state, and one thread at a time may use it.
 */
public final class Flexibility {
  private final List<String> ids;
  private final Function<List<Shortfall>, List<DeviceLimits>> limits;
  private final Supplier<PricedAnswers> newPriced;
  private final List<Shortfall> shortfalls = new ArrayList<>();
  private @Nullable List<DeviceSet> rounded;
  private @Nullable PricedAnswers priced;
  private final int periods;
  private final FixedPoint unit;

  /** Each device's iterate in kW. There are none before the first projection. */
  private final List<double[]> iterates = new ArrayList<>();

  /**
   * Devices in a cohort's unit. A run needs only one of their two forms, so each is made on first
   * use.
   *
   * @param limits gives their limits under the methods other than newton, and notes their
   *     shortfalls
   */
  public Flexibility(
      List<String> ids,
      Function<List<Shortfall>, List<DeviceLimits>> limits,
      Supplier<PricedAnswers> priced,
      int periods,
      FixedPoint unit) {
    this.ids = ids;
    this.limits = limits;
    this.newPriced = priced;
    this.periods = periods;
    this.unit = unit;
  }

  private List<DeviceSet> sets() {
    if (rounded == null) {
      rounded = limits.apply(shortfalls).stream().map(device -> device.rounded(unit)).toList();
    }
    return rounded;
  }

  private PricedAnswers priced() {
    if (priced == null) {
      priced = newPriced.get();
    }
    return priced;
  }

  /** The answer, laid out as its question says. A projection also moves the iterates on. */
  public long[] answer(UnpackedQuestion asked) {
    if (asked.layout.periods() != periods) {
      throw new IllegalArgumentException("the question is for another horizon");
    }
    return asked.question.match(new Answering(asked));
  }

  /** Each device's part of a settlement. They add up to exactly what {@link #answer} confirms. */
  public PricedAnswers.Planned plan(UnpackedQuestion settlement) {
    if (settlement.mix == null) {
      throw new IllegalArgumentException("only a settlement gives schedules");
    }
    if (!settlement.mix.prices().isEmpty()) {
      return priced().plan(settlement.mix);
    }
    return new PricedAnswers.Planned(
        IntStream.range(0, sets().size())
            .mapToObj(
                device ->
                    new DeviceSchedule(
                        ids.get(device),
                        unit.kw(new Answering(settlement).addSchedule(device), 0, periods)))
            .toList(),
        shortfalls(),
        true);
  }

  /** The schedules alone. */
  public List<DeviceSchedule> schedules(UnpackedQuestion settlement) {
    return plan(settlement).schedules();
  }

  /** What each device does with no plan: no more energy than it needs, as early as it can. */
  public List<DeviceSchedule> earliest() {
    return schedules(
        UnpackedQuestion.of(
            new OrderingMix(
                Ordering.pack(List.of(Ordering.earliest(periods))), new long[] {Mix.WHOLE_WEIGHT}),
            periods));
  }

  /** The targets that are out of reach under the methods other than newton. */
  public List<Shortfall> shortfalls() {
    sets();
    return List.copyOf(shortfalls);
  }

  /** One answer, as the devices add their parts to it. */
  private final class Answering implements Question.Cases<long[]> {
    private final UnpackedQuestion asked;
    private final long[] sum;
    private final AnswerBuffers buffers = new AnswerBuffers(periods);

    Answering(UnpackedQuestion asked) {
      this.asked = asked;
      sum = new long[asked.layout.length()];
    }

    @Override
    public long[] survey(Survey question) {
      if (question.priced()) {
        int points = QuestionLayout.of(question, periods).points();
        priced().addSurveyTail(sum, new SurveyLayout(periods).point(points));
        // One such agent makes the run newton's, which has no use for the other orderings' points.
        if (priced().needsPrices() || asked.question instanceof Prices) {
          priced().addBoundsAndEarliest(sum, points);
          return sum;
        }
        // It takes about 20 kB a car, and only another agent's needs could still call for it.
        priced = null;
      }
      sets().forEach(set -> set.addSurvey(question.stated(), new SurveyLayout(periods), sum));
      sum[SurveyLayout.SAFE_SETS] += shortfalls.stream().filter(Shortfall::isOfMethod).count();
      return addPoints();
    }

    @Override
    public long[] prices(Prices question) {
      if (question.survey()) {
        survey(QuestionLayout.surveyWithPrices(periods));
      }
      priced().addPrices(question, sum, asked.layout.point(0));
      return sum;
    }

    @Override
    public long[] windows(Windows question) {
      priced().addWindows(sum);
      return sum;
    }

    @Override
    public long[] extremePoints(ExtremePoints question) {
      return addPoints();
    }

    @Override
    public long[] farthestPoints(FarthestPoints question) {
      return addValues();
    }

    @Override
    public long[] subsetTotal(SubsetTotal question) {
      return addValues();
    }

    @Override
    public long[] supportValue(SupportValue question) {
      return addValues();
    }

    @Override
    public long[] projection(Projection question) {
      sum[asked.layout.tailStart()] = project(question.shiftKw()) >= question.epsCvg() ? 1 : 0;
      return addSchedules();
    }

    @Override
    public long[] confirmation(Confirmation question) {
      if (!question.priced()) {
        return addSchedules();
      }
      priced().addConfirmation(requireNonNull(asked.mix), sum);
      return sum;
    }

    private long[] addPoints() {
      for (DeviceSet set : sets()) {
        for (int i = 0; i < asked.probes.size(); i++) {
          set.addPoint(asked.probes.get(i), sum, asked.layout.point(i), buffers);
        }
      }
      return sum;
    }

    private long[] addValues() {
      for (DeviceSet set : sets()) {
        for (int i = 0; i < asked.probes.size(); i++) {
          sum[asked.layout.value(i)] += set.support(asked.probes.get(i), buffers);
          for (int t = set.from(); t < set.to() && asked.layout.points() > 0; t++) {
            sum[asked.layout.point(i) + t] += buffers.point[t];
          }
        }
      }
      return sum;
    }

    private long[] addSchedules() {
      IntStream.range(0, sets().size()).forEach(this::addSchedule);
      return sum;
    }

    /** Adds a device's mix of its points, or its iterate if there is no mix. */
    long[] addSchedule(int device) {
      DeviceSet set = sets().get(device);
      double[] mixed = new double[periods];
      for (int i = 0; i < asked.shares.length; i++) {
        set.addPoint(asked.probes.get(i), buffers.point, 0, buffers);
        for (int t = set.from(); t < set.to(); t++) {
          mixed[t] += asked.shares[i] * (double) buffers.point[t];
          buffers.point[t] = 0;
        }
      }
      boolean iterated = asked.shares.length == 0 && !iterates.isEmpty();
      for (int t = set.from(); t < set.to(); t++) {
        sum[t] += iterated ? unit.nearest(iterates.get(device)[t]) : Math.round(mixed[t]);
      }
      return sum;
    }
  }

  /** Gives each device an equal part of the shift, and returns how far they moved in all. */
  private double project(double[] shiftKw) {
    while (iterates.size() < sets().size()) {
      iterates.add(new double[periods]);
    }
    double movedKw = 0;
    for (int device = 0; device < sets().size(); device++) {
      double[] before = iterates.get(device);
      double[] target = new double[periods];
      Arrays.setAll(target, t -> before[t] + shiftKw[t] / sets().size());
      double[] after = sets().get(device).project(target);
      for (int t = 0; t < periods; t++) {
        movedKw += Math.abs(after[t] - before[t]);
      }
      iterates.set(device, after);
    }
    return movedKw;
  }
}
