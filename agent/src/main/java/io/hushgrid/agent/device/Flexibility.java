package io.hushgrid.agent.device;

import static java.util.Objects.requireNonNull;

import io.hushgrid.agent.flex.AnswerSum;
import io.hushgrid.agent.flex.DeviceSchedule;
import io.hushgrid.agent.flex.PlannedSchedules;
import io.hushgrid.agent.flex.RoundedHome;
import io.hushgrid.agent.flex.Shortfall;
import io.hushgrid.agent.flex.UnpackedQuestion;
import io.hushgrid.agent.model.Commitment;
import io.hushgrid.agent.model.DeviceModel;
import io.hushgrid.agent.model.HomeModel;
import io.hushgrid.agent.model.MovingHome;
import io.hushgrid.agent.model.PricedHome;
import io.hushgrid.protocol.query.CandidatesCodec;
import io.hushgrid.protocol.query.ConfirmationCodec;
import io.hushgrid.protocol.query.Curvature;
import io.hushgrid.protocol.query.DrawnCodec;
import io.hushgrid.protocol.query.FixedPoint;
import io.hushgrid.protocol.query.Mix;
import io.hushgrid.protocol.query.Ordering;
import io.hushgrid.protocol.query.PointsCodec;
import io.hushgrid.protocol.query.PricesCodec;
import io.hushgrid.protocol.query.ProjectionCodec;
import io.hushgrid.protocol.query.QuestionCodec;
import io.hushgrid.protocol.query.SupportCodec;
import io.hushgrid.protocol.query.SurveyCodec;
import io.hushgrid.protocol.query.SurveyCodec.ForNewton;
import io.hushgrid.protocol.query.WindowsCodec;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.OrderingMix;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One household's frozen devices, and its plain answer to every question. It knows no key and no
 * run, so the answers of many households can be added before they are masked.
 *
 * <p>Projections and candidates change its state, and one thread at a time may use it.
 */
public final class Flexibility {
  private final Household household;
  private final RunConditions run;
  private final FixedPoint unit;
  private final @Nullable Commitment commitment;
  private final int periods;

  // A run needs only one of the two, so each is derived from the model on first use.
  private @Nullable RoundedHome rounded;
  private @Nullable PricedHome priced;
  private @Nullable MovingHome moving;

  Flexibility(
      Household household, RunConditions run, FixedPoint unit, @Nullable Commitment commitment) {
    this.household = household;
    this.run = run;
    this.unit = unit;
    this.commitment = commitment;
    this.periods = run.horizon().periods();
  }

  private RoundedHome rounded() {
    if (rounded == null) {
      HomeModel model = household.model(household.withinFuse(run).unpriced());
      rounded = new RoundedHome(model.safeLimits(), periods, unit);
    }
    return rounded;
  }

  private PricedHome priced() {
    if (priced == null) {
      priced = commitment == null ? relaxed() : relaxed().committed(commitment);
    }
    return priced;
  }

  /**
   * The places of its cars that may go short, if chain can plan it but for that; otherwise none.
   */
  private int[] carsTriedInFull() {
    if (!run.fullTargetsFirst() || run.shortfallPricePerKwh() == null) {
      return new int[0];
    }
    HomeModel model = household.model(run);
    List<DeviceModel> devices = model.devices();
    return model.isOneCircuit() || household.needsPrices(run.unpriced())
        ? new int[0]
        : IntStream.range(0, devices.size()).filter(i -> devices.get(i).needsPrices()).toArray();
  }

  /** What a priced survey adds. */
  private ForNewton forNewton(boolean triedInFull) {
    ForNewton own = priced().forNewton();
    return triedInFull
        ? new ForNewton(0, own.rules(), own.inequalities(), own.leastCost(), 0)
        : own;
  }

  private PricedHome relaxed() {
    return household.model(household.withinFuse(run)).priced(unit);
  }

  private MovingHome moving() {
    if (moving == null) {
      moving = new MovingHome(relaxed(), priced(), unit, commitment);
    }
    return moving;
  }

  /** The answer of a household that is a member by itself. */
  public long[] answer(UnpackedQuestion asked) {
    AnswerSum sum = new AnswerSum(asked.codec());
    addTo(sum, asked);
    return sum.answer(Curvature.MOST_NARROW);
  }

  /** Adds the answer, laid out as its question says. A projection also moves the iterates on. */
  public void addTo(AnswerSum sum, UnpackedQuestion asked) {
    if (asked.codec().periods() != periods) {
      throw new IllegalArgumentException("the question is for another horizon");
    }
    asked.codec().match(new Answering(asked, sum));
  }

  /** Each device's part of a settlement. They add up to exactly what {@link #answer} confirms. */
  public PlannedSchedules plan(UnpackedQuestion settlement) {
    Mix mix = settlement.mix();
    if (mix == null) {
      throw new IllegalArgumentException("only a settlement gives schedules");
    }
    if (mix.isPriced()) {
      return priced().plan(mix);
    }
    long[][] units = rounded().schedules(settlement);
    List<DeviceSchedule> schedules = new ArrayList<>();
    for (Device device : household.scheduled()) {
      schedules.add(new DeviceSchedule(device.id(), unit.kw(units[schedules.size()], 0, periods)));
    }
    return new PlannedSchedules(schedules, shortfalls(), true);
  }

  /** The schedules alone. */
  public List<DeviceSchedule> schedules(UnpackedQuestion settlement) {
    return plan(settlement).schedules();
  }

  /** What each device does with no plan: no more energy than it needs, as early as it can. */
  public List<DeviceSchedule> earliest() {
    Bytes earliest = Ordering.pack(List.of(Ordering.earliest(periods)));
    return schedules(
        UnpackedQuestion.of(new OrderingMix(earliest, new long[] {Mix.WHOLE_WEIGHT}), periods));
  }

  /** The targets that are out of reach under the methods other than newton. */
  public List<Shortfall> shortfalls() {
    return List.copyOf(rounded().shortfalls());
  }

  /** One answer, as the devices add their parts to it. */
  private final class Answering implements QuestionCodec.Cases<long[]> {
    private final UnpackedQuestion asked;
    private final AnswerSum whole;
    private final long[] sum;

    Answering(UnpackedQuestion asked, AnswerSum whole) {
      this.asked = asked;
      this.whole = whole;
      sum = whole.entries();
    }

    @Override
    public long[] survey(SurveyCodec codec) {
      int[] mayGoShort = carsTriedInFull();
      if (codec.question().priced()) {
        ForNewton figures = forNewton(mayGoShort.length > 0);
        codec.add(sum, figures);
        // One such agent makes the run newton's, which has no use for the other orderings' points.
        if (figures.needPrices() > 0) {
          priced().addLimitsAndEarliest(codec, sum);
          return sum;
        }
        // It takes about 20 kB a car, and only another agent's needs could still call for it.
        priced = null;
      }
      rounded().addSurvey(codec, sum);
      IntStream.of(mayGoShort).forEach(car -> rounded().addGoingShort(car, codec, sum));
      rounded().addPoints(asked, sum);
      return sum;
    }

    @Override
    public long[] points(PointsCodec codec) {
      rounded().addPoints(asked, sum);
      return sum;
    }

    @Override
    public long[] support(SupportCodec codec) {
      rounded().addValues(asked, sum);
      return sum;
    }

    @Override
    public long[] projection(ProjectionCodec codec) {
      codec.addMoved(sum, rounded().project(codec.question().shiftKw()));
      rounded().addSchedules(asked, sum);
      return sum;
    }

    @Override
    public long[] prices(PricesCodec codec) {
      codec
          .survey()
          .ifPresent(
              survey -> {
                survey.add(sum, forNewton(carsTriedInFull().length > 0));
                priced().addLimitsAndEarliest(survey, sum);
              });
      priced().addPrices(codec, whole, run.tightBounds());
      return sum;
    }

    @Override
    public long[] windows(WindowsCodec codec) {
      priced().addWindows(codec, sum);
      return sum;
    }

    @Override
    public long[] candidates(CandidatesCodec codec) {
      moving().step(codec, sum);
      priced = moving().home();
      return sum;
    }

    @Override
    public long[] drawn(DrawnCodec codec) {
      throw new IllegalArgumentException("readings answer that, and no model does");
    }

    @Override
    public long[] confirmation(ConfirmationCodec codec) {
      if (codec.isPriced()) {
        priced().addConfirmation(codec, requireNonNull(asked.mix()), sum);
      } else {
        rounded().addSchedules(asked, sum);
      }
      if (codec.hasBills() && household.bill(run.horizon()).isPresent()) {
        household
            .statement(run, schedules(asked))
            .ifPresent(own -> codec.addBill(sum, own.bill(), own.compensation()));
      }
      return sum;
    }
  }
}
